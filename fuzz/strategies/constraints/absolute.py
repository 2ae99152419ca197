"""Draws of `absolute`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.absolute import Absolute
from ....traces.records import Var
from ..parts import (
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Absolute:
    x, result = several(draw, over, 2)
    return Absolute(name, x, result)


def in_minizinc(c: Absolute) -> str:
    return f"abs({c.x}) = {c.result}"
