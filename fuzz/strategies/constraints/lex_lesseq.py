"""Draws of `lex_lesseq`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.lex_lesseq import LexLessEq
from ....traces.records import Var
from . import lex_less

in_minizinc = lex_less.in_minizinc


def draws(over: Sequence[Var], name: str = "c") -> st.SearchStrategy[LexLessEq]:
    return lex_less.draws(over, name).map(lambda c: LexLessEq(name, c.xs, c.ys))
