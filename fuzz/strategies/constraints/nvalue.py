"""Draws of `nvalue`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.nvalue import NValue
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> NValue:
    result, *chosen = several(draw, over, pick(draw, (4, 5, 3, 6, 2, 1)))
    return NValue(name, tuple(chosen), result)


def in_minizinc(c: NValue) -> str:
    return f"nvalue({c.result}, {listed(c.vars)})" if c.vars else f"{c.result} = 0"
