"""The record of `quotient`."""

from collections.abc import Iterator

from .base import Constraint, Operand


class Division(Constraint, frozen=True):
    """x is divided by y, which is not 0."""

    x: Operand
    y: Operand
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.x, self.y, self.result)


class Quotient(Division, frozen=True, tag="quotient"):
    """y is not 0, and x / y, rounded toward zero, is result."""
