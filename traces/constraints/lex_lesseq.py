"""The record of `lex_lesseq`."""

from functools import partial
from typing import Final

from .base import spelled
from .lex_less import Lex


class LexLessEq(Lex, frozen=True, tag="lex_lesseq"):
    """xs is ys, or comes before it as words in a dictionary do."""


_READ: Final = partial(LexLessEq, "")
FLATZINC: Final = {
    **spelled("XX", _READ, "fzn_lex_lesseq_int lex_lesseq_int array_int_lq ortools_lex_lesseq_int"),
    **spelled("BB", _READ, "fzn_lex_lesseq_bool array_bool_lq ortools_lex_lesseq_bool"),
}
