"""The record of `lex_less`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class Lex(Constraint, frozen=True):
    """Two lists, compared as words in a dictionary are. Their lengths may differ."""

    xs: Operands
    ys: Operands

    def operands(self) -> Iterator[Operand]:
        yield from (*self.xs, *self.ys)


class LexLess(Lex, frozen=True, tag="lex_less"):
    """xs comes before ys, as words in a dictionary do."""


FLATZINC: Final = {
    **spelled(
        "XX",
        partial(LexLess, ""),
        "fzn_lex_less_int lex_less_int array_int_lt huub_lex_less_int ortools_lex_less_int",
    ),
    **spelled("BB", partial(LexLess, ""), "fzn_lex_less_bool array_bool_lt ortools_lex_less_bool"),
}
