"""Sums of what may be counted, for each value that a variable may stand for."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.slots import Ranges, among, apart_from
from ..kernel.terms import Atom
from .cases import propagate
from .domains import allowed_mask, fixing, hole, members, some_value
from .tactic import Global
from .work import Work

_MOST_TRIED: Final = 200  # values of one variable


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._slots: Final = source.slots(source.record.vars)
        self._values: Final = source.slots(source.record.values)
        self._varying: Final = [value for value in self._values if value.term is not None]

    def refute(self, work: Work) -> bool:
        return super().refute(work) or any(work.refute(choice) for choice in self._given(work))

    def prune(self, work: Work) -> bool:
        for choice in self._given(work):
            if propagate(work, choice, self.source.fact(choice.kind, choice.numbers)):
                return True
        unknown = [value for value in self._varying if work.value(value) is None]
        if len(unknown) == 1:
            low, high = work.least(unknown[0]), work.most(unknown[0])
            if low is not None and high is not None and high - low < _MOST_TRIED:
                for k in members(allowed_mask(work, unknown[0], low, high - low + 1)):
                    self.shave(work, hole(unknown[0], low + k))
        return False

    def guess(self, work: Work) -> list[Atom]:
        values = [some_value(work, value, [(None, None)]) or 0 for value in self._values]
        wanted, others = among(values), apart_from(values)
        counted = [some_value(work, x, wanted) for x in self._slots]
        chosen = [some_value(work, x, others) for x in self._slots]
        free = [k for k, v in enumerate(counted) if v is not None and chosen[k] is not None]
        rhs, forced = self.source.slot(self.source.record.rhs), chosen.count(None)
        for more in range(len(free) + 1):
            bound = some_value(work, rhs, _bounds_met(self.source.record.op, forced + more))
            if bound is not None:
                for k in free[:more]:
                    chosen[k] = None
                values += [(counted[k] or 0) if v is None else v for k, v in enumerate(chosen)]
                return fixing(work, [*self._values, *self._slots, rhs], [*values, bound])
        return []

    def is_hard_for_z3(self, work: Work) -> bool:
        return False

    def _given(self, work: Work) -> list[Choice]:
        known = [v for v in [work.value(value) for value in self._values] if v is not None]
        if not self._varying or len(known) < len(self._values):
            return []
        return [Choice(self.source, "given", [k, *known]) for k in range(len(self.basics))]


def _bounds_met(op: str, count: int) -> Ranges:
    """The right-hand sides to which this count compares as it should."""
    ranges: Ranges = [(count, count)] if op in ("==", "<=", ">=") else []
    if op in ("<", "<=", "!="):
        ranges.append((count + 1, None))
    if op in (">", ">=", "!="):
        ranges.append((None, count - 1))
    return ranges
