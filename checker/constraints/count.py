"""`count`: the number of variables that equal one of the values compares to `rhs`."""

import operator
from typing import Final

from ...traces.constraints.count import Count
from .facts import (
    Fact,
    Row,
    Source,
    row,
    some_case,
    unless,
)
from .formulas import Formulas, any_of, tally
from .slots import among, apart_from, constant
from .values import COMPARE, Values, unordered, value_of, values_of

_HOLDS: Final = {**COMPARE, "<": operator.lt, ">": operator.gt}


def formula(count: Count, formulas: Formulas) -> str:
    values = formulas.operands(count.values)
    total = tally([any_of([f"(= {x} {v})" for v in values]) for x in formulas.operands(count.vars)])
    function = {"==": "=", "!=": "distinct"}.get(count.op, count.op)
    return f"({function} {total} {formulas.operand(count.rhs)})"


def violation(count: Count, values: Values) -> str | None:
    wanted, rhs = set(values_of(count.values, values)), value_of(count.rhs, values)
    found = len([value for value in values_of(count.vars, values) if value in wanted])
    if _HOLDS[count.op](found, rhs):
        return None
    return f"its count is {found}, which is not {count.op} {rhs}"


def outline(count: Count) -> object:
    return unordered(count.vars), frozenset(count.values), count.op, count.rhs


class Facts(Source):
    """Where the values are variables, the basics know only that the count lies from 0 to all. Then
    `given` [k, values] is what basic k would be for these values, or else they are others."""

    def state_basics(self) -> list[Fact]:
        values = self.slots(self.record.values)
        if any(value.term is not None for value in values):
            everything = [constant(len(self.record.vars))]
            return self._compared(everything, everything)
        return self._about([value.offset for value in values])

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        pairs = zip(self.slots(self.record.values), numbers[1:], strict=True)
        return unless([x.differs(v) for x, v in pairs], self._about(numbers[1:])[numbers[0]])

    def _about(self, values: list[int]) -> list[Fact]:
        slots, wanted, others = self.slots(self.record.vars), among(values), apart_from(values)
        return self._compared([x.within(wanted) for x in slots], [x.within(others) for x in slots])

    def _compared(self, counted: Row, uncounted: Row) -> list[Fact]:
        """Their sums are at least how many are counted, and how many are not."""
        op, rhs = self.record.op, self.slot(self.record.rhs)
        gap = 1 if op in ("<", ">", "!=") else 0
        above = [*counted, rhs.times(-1, -gap)]
        below = [*uncounted, rhs.times(1, -gap - len(self.record.vars))]
        if op == "!=":
            return [some_case([[above], [below]])]
        return [row(above), row(below)] if op == "==" else [row(above if ">" in op else below)]
