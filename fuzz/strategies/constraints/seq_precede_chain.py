"""Draws of `seq_precede_chain`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.seq_precede_chain import SeqPrecedeChain
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> SeqPrecedeChain:
    return SeqPrecedeChain(name, several(draw, over, pick(draw, (4, 3, 5, 6, 2, 1, 0))))


def in_minizinc(c: SeqPrecedeChain) -> str:
    return f"seq_precede_chain({listed([0, *c.vars])})"
