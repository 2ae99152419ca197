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


def in_minizinc(c: Times) -> str:
    return f"({c.x}) * ({c.y}) = {c.result}"
