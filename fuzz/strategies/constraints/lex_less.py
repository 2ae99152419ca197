"""Draws of `lex_less`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.lex_less import Lex, LexLess
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> LexLess:
    count = pick(draw, (2, 3, 2, 1, 0))
    both = several(draw, over, max(2 * count + pick(draw, (0, 0, 1, -1)), 0))
    return LexLess(name, both[:count], both[count:])


def in_minizinc(c: Lex) -> str:
    """A common first item keeps the lists from being empty."""
    return f"{c.type}({listed([0, *c.xs])}, {listed([0, *c.ys])})"
