"""The record of `times`."""

from collections.abc import Iterator

from .base import Constraint, Operand


class Times(Constraint, frozen=True, tag="times"):
    """x * y is result."""

    x: Operand
    y: Operand
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.x, self.y, self.result)
