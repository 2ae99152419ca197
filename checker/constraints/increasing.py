"""`increasing`: each value is at least the one before it; if strict, above it."""

from itertools import pairwise

from ...traces.constraints.increasing import Increasing
from .facts import Fact, Source, require, row
from .formulas import Formulas, all_of
from .values import Values, values_of


def formula(increasing: Increasing, formulas: Formulas) -> str:
    op = "<" if increasing.strict else "<="
    return all_of([f"({op} {x} {y})" for x, y in pairwise(formulas.operands(increasing.vars))])


def violation(increasing: Increasing, values: Values) -> str | None:
    for earlier, later in pairwise(values_of(increasing.vars, values)):
        if later < earlier or (later == earlier and increasing.strict):
            return f"{later} follows {earlier}"
    return None


class Facts(Source):
    """The basics are about neighbours, and `pair` [i, j] is about any two positions in order."""

    def state_basics(self) -> list[Fact]:
        return [self.consequence("pair", [k - 1, k]) for k in range(1, len(self.record.vars))]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        i, j = numbers
        require(0 <= i < j)
        earlier, later = self.slot(self.record.vars[i]), self.slot(self.record.vars[j])
        return row([later, earlier.times(-1, i - j if self.record.strict else 0)])
