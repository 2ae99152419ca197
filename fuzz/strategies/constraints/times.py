"""Draws of `times`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Times,
    Var,
)
from ..parts import operand


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Times:
    return Times(name, operand(draw, over), operand(draw, over), operand(draw, over))
