"""Draws of `increasing`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.increasing import Increasing
from ....traces.records import Var
from ..drawing import rarely
from ..parts import (
    listed,
    names,
    operands,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Increasing:
    return Increasing(name, names(operands(draw, over, 5)), rarely(draw, 2))


def in_minizinc(c: Increasing) -> str:
    return f"{'strictly_' * c.strict}increasing({listed(c.vars)})" if c.vars else "true"
