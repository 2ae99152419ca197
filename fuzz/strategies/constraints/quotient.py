"""Draws of `quotient`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.quotient import Quotient
from ....traces.records import Var
from ..drawing import between, rarely
from ..parts import (
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Quotient:
    """Constants reach further below zero than the variables may."""
    x, y, result = several(draw, over, 3)
    x = between(draw, -9, 9) if rarely(draw, 4) else x
    return Quotient(name, x, between(draw, -3, 3) if rarely(draw, 4) else y, result)


def in_minizinc(c: Quotient) -> str:
    return f"({c.x}) div ({c.y}) = {c.result}"
