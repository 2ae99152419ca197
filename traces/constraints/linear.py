"""The record of `linear`."""

import typing
from collections.abc import Iterator

from msgspec import field

from ..literals import parse_literal
from .base import Constraint, LiteralText, Operand, Operands


class Linear(Constraint, frozen=True, tag="linear"):
    """The sum of coef * var compares to rhs as op says, or the literal `if` is false."""

    PARALLEL = ("vars", "coefs")
    vars: Operands
    coefs: tuple[int, ...]
    op: typing.Literal["<=", "==", "!="]
    rhs: int
    guard: LiteralText | None = field(default=None, name="if")

    def operands(self) -> Iterator[Operand]:
        yield from self.vars
        if self.guard is not None:
            yield from parse_literal(self.guard).names
