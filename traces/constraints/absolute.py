"""The record of `absolute`."""

from collections.abc import Iterator

from .base import Constraint, Operand


class Absolute(Constraint, frozen=True, tag="absolute"):
    """x without its sign is result."""

    x: Operand
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (self.x, self.result)
