"""The record of `maximum`."""

from collections.abc import Iterator

from .base import Constraint, Operand, Operands


class Maximum(Constraint, frozen=True, tag="maximum"):
    """The largest value is result."""

    vars: Operands
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.result)
