"""Draws of `subcircuit`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.subcircuit import Subcircuit
from ....traces.records import Var
from ..parts import (
    listed,
)
from . import circuit


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Subcircuit:
    whole = draw(circuit.draws(over, name))
    return Subcircuit(name, whole.vars, whole.offset)


def in_minizinc(c: Subcircuit) -> str:
    if len(c.vars) < 2:
        return f"{c.vars[0]} = {c.offset}" if c.vars else "true"
    return f"subcircuit({listed([f'{x} - ({c.offset}) + 1' for x in c.vars])})"
