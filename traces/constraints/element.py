"""The record of `element`."""

from collections.abc import Iterator

from .base import Constraint, Operand, Operands


class Element(Constraint, frozen=True, tag="element"):
    """array[index] is result, counting from 0."""

    index: Operand
    array: Operands
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.index, *self.array, self.result)
