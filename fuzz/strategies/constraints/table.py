"""Draws of `table`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Table,
    Var,
)
from ..drawing import pick
from ..parts import listed, names, near, operands


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Table:
    chosen = operands(draw, over, 3)
    rows = [
        tuple(x if isinstance(x, int) else near(draw, x) for x in chosen)
        for _ in range(pick(draw, (2, 1, 4, 6, 9, 0)))
    ]
    return Table(name, names(chosen), tuple(rows))


def in_minizinc(c: Table) -> str:
    if not (c.rows and c.vars):
        return str(bool(c.rows)).lower()
    cells = [value for row in c.rows for value in row]
    return f"table({listed(c.vars)}, array2d(1..{len(c.rows)}, 1..{len(c.vars)}, {cells}))"
