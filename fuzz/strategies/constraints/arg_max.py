"""Draws of `arg_max`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.arg_max import ArgMax, Leader
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> ArgMax:
    index, *chosen = several(draw, over, pick(draw, (4, 5, 3, 4, 2, 1)))
    return ArgMax(name, tuple(chosen), index, pick(draw, (0, 1, -1)))


def in_minizinc(c: Leader) -> str:
    return f"{c.type}({listed(c.vars)}) + ({c.offset}) - 1 = {c.index}" if c.vars else "false"
