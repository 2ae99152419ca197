"""Draws of `circuit`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.circuit import Circuit
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    indexed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Circuit:
    successors = several(draw, over, pick(draw, (4, 3, 5, 4, 2, 5, 1, 0)))
    return Circuit(name, successors, pick(draw, (0, 1, -1, 0)))


def in_minizinc(c: Circuit) -> str:
    return f"circuit({indexed(c.vars, c.offset)})" if c.vars else "true"
