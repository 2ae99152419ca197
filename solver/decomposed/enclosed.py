"""A propagator that runs an inner problem, and explains in the outer problem's literals alone."""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import Ints
from ..engine.lines import Lines
from ..engine.lits import FALSE, TRUE, Lit, at_most, bound_of, negate, view_of
from ..engine.log import Log
from ..engine.problem import Problem
from ..engine.propagation import Propagation
from ..engine.propagator import Propagator, Step
from ..engine.trail import DECISION, ROOT


class Enclosed(Propagator):
    """`shared` maps the inner problem's even views to the outer ones that they stand for.

    Each call opens an inner level, whose decisions are the outer bounds that have moved. The inner
    root rests on the declared bounds, so every reason names those.
    """

    def __init__(
        self, outer: Problem, inner: Problem, shared: dict[int, int], cited: bytes
    ) -> None:
        super().__init__(outer.causes)
        self._outer: Final = outer
        self._inner: Final = inner
        self._outward: Final = shared | {x ^ 1: y ^ 1 for x, y in shared.items()}
        self._inward: Final = {y: x for x, y in self._outward.items()}
        self._declared: Final = Ints()
        self._moved: Final = Ints()
        self._levels: Final = Ints()  # the outer level of each inner one
        self._propagation: Propagation | None = None
        self._step: Final = Step()
        self._cited: Final = cited
        outer.reversible.append(self)
        for x, y in self._outward.items():
            outer.wake_on(y, self, x)
            self._moved.push(x)
            if not outer.domains.is_value_literal(y):
                outer.to_fix.add(y >> 1)
                self._declared.push(at_most(y, inner.trail.ub(x)))

    def notice(self, tag: i64) -> None:
        self._moved.push(tag)

    def undo(self) -> None:
        levels, propagation = self._levels, self._propagation
        kept = levels.place_of(self.trail.level() + 1)
        self._moved.size = 0
        if kept < levels.size and propagation is not None:
            levels.size = kept
            self._inner.trail.backtrack(kept)
            propagation.backtrack()

    def propagate(self) -> bool:
        propagation = self._propagation or self._start()
        if propagation is None:
            return False
        inner = self._inner.trail
        first = inner.size
        while self._moved.size:
            view = self._moved.pop()
            lit = at_most(view, self.trail.ub(self._outward[view]))
            if inner.is_true(lit):
                continue
            if inner.size == first:
                self._levels.push(self.trail.level())
                inner.decide(TRUE)
            inner.set(lit, DECISION, 0)
        if inner.size == first:
            return True
        if not propagation.run():
            return self.set(FALSE, 0)
        for position in range(first, inner.size):
            if not self.set(self._outside(inner.lits[position]), 0):
                return False
        return True

    def _start(self) -> Propagation | None:
        """None on a conflict."""
        propagation = Propagation(self._inner, "", Log(), self._outer.pulse)
        if not (propagation.start() and propagation.run()):
            self.set(FALSE, 0)
            return None
        self._propagation = propagation
        for x, y in self._outward.items():
            if not self.set(at_most(y, self._inner.trail.ub(x)), 0):
                return None
        return propagation

    def _outside(self, lit: Lit) -> Lit:
        """TRUE for a literal on an auxiliary variable."""
        view = self._outward.get(view_of(lit), 0)
        return at_most(view, bound_of(lit)) if view else TRUE

    def explain(self, step: Step) -> None:
        inner, causes, own = self._inner.trail, self._inner.causes, self._step
        needs = Ints()
        if step.lit != FALSE:
            needs.push(at_most(self._inward[view_of(step.lit)], bound_of(step.weaken())))
        elif inner.level() > 0:
            causes.explain_failure(own)
            needs.push(negate(own.lit))
            _extend(needs, own.reason)
        seen: set[int] = set()
        while needs.size:
            lit = needs.pop()
            position, outside = inner.position_of(lit), self._outside(lit)
            if position == ROOT or lit in seen:
                continue
            seen.add(lit)
            if outside != TRUE and self.trail.was_true(outside, step.before):
                step.reason.push(outside)
            else:
                causes.explain_entry(position, lit, own)
                _extend(needs, own.reason)
        _extend(step.reason, self._declared)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)


def _extend(stack: Ints, more: Ints) -> None:
    for index in range(more.size):
        stack.push(more.items[index])
