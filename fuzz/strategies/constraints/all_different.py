"""Draws of `all_different`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    AllDifferent,
    Var,
)
from ..parts import listed, names, operands


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> AllDifferent:
    return AllDifferent(name, names(operands(draw, over, 6)))


def in_minizinc(c: AllDifferent) -> str:
    return f"all_different({listed(c.vars)})"
