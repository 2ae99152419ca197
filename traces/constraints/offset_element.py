"""The record of `offset_element`."""

from collections.abc import Iterator

from .base import Constraint, Operand, Operands


class OffsetElement(Constraint, frozen=True, tag="offset_element"):
    """array[index] is result, counting from `first`."""

    index: Operand
    array: Operands
    result: Operand
    first: int

    def operands(self) -> Iterator[Operand]:
        yield from (self.index, *self.array, self.result)
