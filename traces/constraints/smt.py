"""The record of `smt`."""

from collections.abc import Iterator

from ..smt_terms import parse_formula
from .base import Constraint, Name, Operand


class Smt(Constraint, frozen=True, tag="smt"):
    """One Boolean SMT-LIB 2 term over the variables holds."""

    vars: tuple[Name, ...]
    formula: str

    def operands(self) -> Iterator[Operand]:
        yield from self.vars

    def validate(self) -> None:
        parse_formula(self.formula, tuple(self.vars))
