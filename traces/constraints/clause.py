"""The record of `clause`."""

from collections.abc import Iterator

from ..literals import parse_literal
from .base import Constraint, LiteralText, Operand


class Clause(Constraint, frozen=True, tag="clause"):
    """One of the literals is true."""

    lits: tuple[LiteralText, ...]

    def operands(self) -> Iterator[Operand]:
        for text in self.lits:
            yield from parse_literal(text).names
