"""`all_different`: no two values are equal."""

from collections.abc import Callable
from itertools import permutations
from typing import Final

from ...traces.records import AllDifferent, Operand
from ..kernel.terms import Terms
from .facts import Fact, Source, require, require_distinct, row, some_slot
from .formulas import Formulas
from .slots import Slot, apart_from, constant, joined, measured_from
from .values import Values, unordered, value_of


def formula(constraint: AllDifferent, formulas: Formulas) -> str:
    terms = formulas.operands(constraint.vars)
    return f"(distinct {' '.join(terms)})" if len(terms) > 1 else "true"


def violation(constraint: AllDifferent, values: Values) -> str | None:
    taken: dict[int, Operand] = {}
    for operand in constraint.vars:
        value = value_of(operand, values)
        if value in taken:
            return f"{taken[value]} and {operand} are both {value}"
        taken[value] = operand
    return None


def outline(constraint: AllDifferent) -> object:
    return unordered(constraint.vars)


class Facts(Source):
    def __init__(self, record: AllDifferent, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self._slots: Final = self.slots(record.vars)

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind == "part":
            return self.part(numbers)
        return distinct_fact(self._slots, self.terms, kind, numbers)


def distinct_fact(operands: list[Slot], terms: Terms, kind: str, numbers: list[int]) -> Fact:
    """About operands that differ pairwise:

    - `pigeonhole` [origin, n, n positions, values]: measured from the origin, no more of them take
      these values than there are values;
    - `span` [positions]: some two of them are at least their count, less 1, apart.
    """
    if kind == "span":
        require(len(numbers) > 1)
        slots = _chosen(operands, numbers)
        gaps = [joined(a, b.times(-1), terms) for a, b in permutations(slots, 2)]
        return some_slot([gap.above(len(slots) - 2) for gap in gaps])
    origin, count = numbers[0], numbers[1]
    slots, values = _chosen(operands, numbers[2 : 2 + count]), set(numbers[2 + count :])
    elsewhere = apart_from(values)
    outside = [measured_from(slot, origin, terms).within(elsewhere) for slot in slots]
    return row([*outside, constant(len(values) - len(slots))])


def _chosen(operands: list[Slot], positions: list[int]) -> list[Slot]:
    require_distinct(positions)
    return [operands[position] for position in positions]
