"""`inverse`: each list says where the other holds each position."""

from collections.abc import Callable
from typing import Final

from ...traces.constraints.inverse import Inverse
from ..kernel.terms import Terms
from .facts import (
    Fact,
    Source,
    require,
    require_distinct,
    some_slot,
)
from .formulas import Formulas, all_of, number
from .permutation import Permutation, in_range
from .values import Values, values_of


def formula(inverse: Inverse, formulas: Formulas) -> str:
    xs, ys = formulas.operands(inverse.xs), formulas.operands(inverse.ys)
    pairs = [
        f"(= (= {x} {number(inverse.x_offset + j)}) (= {y} {number(inverse.y_offset + i)}))"
        for i, x in enumerate(xs)
        for j, y in enumerate(ys)
    ]
    return all_of([*in_range(xs, inverse.x_offset), *in_range(ys, inverse.y_offset), *pairs])


def violation(inverse: Inverse, values: Values) -> str | None:
    ys = values_of(inverse.ys, values)
    for i, value in enumerate(values_of(inverse.xs, values)):
        j = value - inverse.x_offset
        if not 0 <= j < len(ys):
            return f"{inverse.xs[i]} is {value}, which is no position"
        if ys[j] != inverse.y_offset + i:
            return (
                f"{inverse.xs[i]} is {value}, so {inverse.ys[j]} should be {inverse.y_offset + i}"
            )
    return None


class Facts(Source):
    """The first number is 0 for `xs` and 1 for `ys`. After it comes a `hall`, as for any
    permutation, or a `mirror` [i, nodes]: i takes another node, or one of these takes i."""

    def __init__(self, record: Inverse, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.sides: Final = [
            Permutation(self.slots(record.xs), record.x_offset, True),
            Permutation(self.slots(record.ys), record.y_offset, True),
        ]

    def state_basics(self) -> list[Fact]:
        return self.sides[0].basics() + self.sides[1].basics()

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        require(numbers[0] == 0 or numbers[0] == 1)
        own, other = self.sides[numbers[0]], self.sides[1 - numbers[0]]
        if kind == "hall":
            return own.hall(numbers[1:])
        i, nodes = numbers[1], numbers[2:]
        require_distinct(nodes)
        back = [other.slots[j].equals(other.offset + i) for j in nodes]
        return some_slot(own.leaving([i], set(nodes)) + back)
