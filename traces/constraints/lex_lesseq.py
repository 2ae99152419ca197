"""The record of `lex_lesseq`."""

from functools import partial
from typing import Final

from .base import Operands, spelled
from .lex_less import Lex, LexLess


class LexLessEq(Lex, frozen=True, tag="lex_lesseq"):
    """xs is ys, or comes before it as words in a dictionary do."""


def _by_flag(xs: Operands, ys: Operands, strict: int) -> Lex:
    return (LexLess if strict else LexLessEq)("", xs, ys)


_READ: Final = partial(LexLessEq, "")
FLATZINC: Final = {
    **spelled(
        "XX",
        _READ,
        "fzn_lex_lesseq_int lex_lesseq_int array_int_lq huub_lex_lesseq_int ortools_lex_lesseq_int",
    ),
    **spelled("BB", _READ, "fzn_lex_lesseq_bool array_bool_lq ortools_lex_lesseq_bool"),
    **spelled("XXc", _by_flag, "choco_fzn_lex_less"),
}
