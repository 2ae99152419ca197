"""Draws of `maximum`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Maximum,
    Var,
)
from ..parts import listed, names, operand, operands


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Maximum:
    return Maximum(name, names(operands(draw, over, 4)), operand(draw, over))


def in_minizinc(c: Maximum) -> str:
    return f"max({listed(c.vars)}) = {c.result}" if c.vars else "false"
