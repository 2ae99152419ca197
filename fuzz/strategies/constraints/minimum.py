"""Draws of `minimum`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.minimum import Minimum
from ....traces.records import Var
from ..parts import (
    listed,
    names,
    operand,
    operands,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Minimum:
    return Minimum(name, names(operands(draw, over, 4)), operand(draw, over))


def in_minizinc(c: Minimum) -> str:
    return f"min({listed(c.vars)}) = {c.result}" if c.vars else "false"
