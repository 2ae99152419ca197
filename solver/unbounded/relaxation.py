"""From "no solution within the assumed range" to "no solution at all".

A variable is *open* if the constraints do not keep it within the range. Take any solution, sort
the sizes of its n open values, and shorten each gap between them to at most `MAX_VALUE // n`. All
then lie within the range. Sizes, sums and differences of two open values either stay as they are,
or stay at least that large with the same sign. A constraint is *tame* if it only compares such
things with less than that gap, so that it still holds afterwards.

So if the tame constraints have no solution within the range, the model has none at all.
"""

from collections.abc import Callable, Sequence
from itertools import takewhile

from ...traces import Model
from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive
from ..engine.lits import MAX_VALUE
from .bounds import Bounds
from .cases import Case, Row, cases_of


def left_to_refute(
    model: Model, constraints: Sequence[Constraint], is_due: Callable[[], bool]
) -> list[Constraint] | None:
    """Given that these constraints on the model's variables have no solution within the range.

    None if they then have none at all. Otherwise some tame ones, whose refutation would show it.
    """
    stated = [(c, cases_of(c)) for c in takewhile(lambda _: not is_due(), constraints)]
    if len(stated) < len(constraints):
        return []
    bounds = Bounds(model, [cases for _, cases in stated if cases is not None], is_due)
    improved = True
    while not bounds.refuted:
        taming = _Taming(model, bounds)
        tame = [constraint for constraint, cases in stated if taming.is_tame(constraint, cases)]
        if len(tame) == len(stated):
            break
        if not improved or is_due():
            return tame
        improved = bounds.split_cases()
    return None


class _Taming:
    def __init__(self, model: Model, bounds: Bounds) -> None:
        self._bounds = bounds
        reaches = {name: bounds.reach(name) for name in model.unbounded}
        self._open = {name for name, reach in reaches.items() if reach is None or reach > MAX_VALUE}
        self._gap = MAX_VALUE // max(len(self._open), 1)

    def is_tame(self, constraint: Constraint, cases: list[Case] | None) -> bool:
        if cases is not None:
            return all(self._is_tame_row(row) for case in cases for row in case)
        if self._open.isdisjoint(constraint.names()):
            return True
        closed = [self._reach(x) for x in constraint.operands() if x not in self._open]
        return self._compares_differences(constraint) and 2 * max(closed, default=0) < self._gap

    def _compares_differences(self, c: Constraint) -> bool:
        """Whether open variables stand only where they are compared with each other."""
        if isinstance(c, Cumulative):
            return self._open.isdisjoint((*c.durations, *c.demands, c.capacity))
        return (
            self._open.isdisjoint(c.durations)
            if isinstance(c, Disjunctive)
            else isinstance(c, AllDifferent)
        )

    def _is_tame_row(self, row: Row) -> bool:
        sizes = [abs(coef) for name, coef in row.terms.items() if name in self._open]
        if not sizes:
            return True
        rest = sum(abs(c) * self._reach(x) for x, c in row.terms.items() if x not in self._open)
        plain = len(sizes) <= 2 and sizes[0] == sizes[-1]
        return plain and abs(row.rhs) + rest < sizes[0] * self._gap

    def _reach(self, operand: str | int) -> int:
        return abs(operand) if isinstance(operand, int) else self._bounds.reach(operand) or 0
