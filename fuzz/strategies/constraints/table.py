"""Draws of `table`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Table,
    Var,
)
from ..drawing import pick
from ..parts import names, near, operands


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Table:
    chosen = operands(draw, over, 3)
    rows = [
        tuple(x if isinstance(x, int) else near(draw, x) for x in chosen)
        for _ in range(pick(draw, (2, 1, 4, 6, 9, 0)))
    ]
    return Table(name, names(chosen), tuple(rows))
