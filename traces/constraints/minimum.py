"""The record of `minimum`."""

from collections.abc import Iterator

from .base import Constraint, Operand, Operands


class Minimum(Constraint, frozen=True, tag="minimum"):
    """The least value is result."""

    vars: Operands
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.result)
