"""`element`: the index's values, and the bounds of the result and of the chosen item."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.lines import Lines, citation
from ..engine.lits import negate
from ..engine.problem import Problem
from ..engine.propagator import Inequality, Propagator, Step
from ..engine.terms import FAR, Term

# A `why` is one of these, then whether it is about the negated values, and above that a position.
_RESULT: Final = 0
_INDEX: Final = 1
_ITEM: Final = 2
_KIND_MASK: Final = 3
_NEGATED: Final = 4
_SHIFT: Final = 3


class Element(Propagator):
    """Each rule is stated for the items' upper bounds, and runs on the negated values too.

    The items are those from `first` on that the declared index allows. `cut` says, for each end,
    whether the array goes on beyond them.
    """

    def __init__(
        self,
        problem: Problem,
        index: Term,
        first: i64,
        items: list[Term],
        cut: tuple[bool, bool],
        result: Term,
        name: str,
    ) -> None:
        super().__init__(problem.causes)
        self._index: Final = index
        self._first: Final = first
        self._cut_below: Final = cut[0]
        self._cut_above: Final = cut[1]
        self._items: Final = [items, [x.negated() for x in items]]
        self._results: Final = [result, result.negated()]
        self._elsewhere: Final = vec[i64](
            [problem.differs(index, first + k) for k in range(len(items))]
        )
        self._name: Final = name
        self._cited: Final = citation("element", name)
        problem.watch(index, self, True)
        for x in (*items, result):
            problem.watch(x, self)

    def propagate(self) -> bool:
        return self._filter(0) and self._filter(1)

    def _filter(self, side: i64) -> bool:
        items, result, index = self._items[side], self._results[side], self._index
        least, flag = result.lb(), side * _NEGATED
        most: i64 = -FAR
        for k in range(index.lb() - self._first, index.ub() - self._first + 1):
            if self.trail.is_true(self._elsewhere[k]):
                continue
            if items[k].ub() >= least:
                most = max(most, items[k].ub())
            elif not self.set(self._elsewhere[k], k << _SHIFT | flag | _INDEX):
                return False
        if not self.set(result.at_most(most), flag | _RESULT):
            return False
        k = index.lb() - self._first
        return not index.is_fixed() or self.set(
            items[k].at_least(least), k << _SHIFT | flag | _ITEM
        )

    def explain(self, step: Step) -> None:
        side, k = 1 if step.why & _NEGATED else 0, step.why >> _SHIFT
        items, result, reason = self._items[side], self._results[side], step.reason
        if step.why & _KIND_MASK == _INDEX:
            most = items[k].ub_before(step.before) if result.view else result.value - 1
            reason.push(items[k].at_most(most))
            reason.push(result.at_least(most + 1))
        elif step.why & _KIND_MASK == _ITEM:
            reason.push(negate(self._elsewhere[k]))
            reason.push(result.at_least(-self._items[1 - side][k].most_in(step.weaken())))
        else:
            self._explain_result(items, result.most_in(step.weaken()), step)

    def _explain_result(self, items: list[Term], most: i64, step: Step) -> None:
        trail, index, first, reason = self.trail, self._index, self._first, step.reason
        start, end = index.lb_before(step.before) - first, index.ub_before(step.before) - first
        while start > 0 and items[start - 1].view == 0 and items[start - 1].value <= most:
            start -= 1
        while end + 1 < len(items) and items[end + 1].view == 0 and items[end + 1].value <= most:
            end += 1
        if start > 0 or self._cut_below:
            reason.push(index.at_least(first + start))
        if end + 1 < len(items) or self._cut_above:
            reason.push(index.at_most(first + end))
        for k in range(start, end + 1):
            small = items[k].at_most(most)
            reason.push(small if trail.was_true(small, step.before) else self._elsewhere[k])

    def inequality(self, why: i64) -> Inequality | None:
        """Once the index is fixed, the result is at most the item."""
        if not self._index.is_fixed():
            return None
        side, k = 1 if why & _NEGATED else 0, self._index.lb() - self._first
        item, result = self._items[side][k].view, self._results[side].view
        if item == 0 or result == 0 or item >> 1 == result >> 1:
            return None
        coefs: dict[int, int] = {result: 1, item ^ 1: 1}
        return Inequality(coefs, 0, [negate(self._elsewhere[k])], [self._name])

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
