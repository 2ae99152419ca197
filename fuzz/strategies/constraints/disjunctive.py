"""Draws of `disjunctive`."""

from collections.abc import Sequence

from hypothesis import strategies as st
from msgspec.structs import replace

from ....traces.records import (
    Disjunctive,
    Var,
)
from ..drawing import rarely
from ..parts import listed, names, naturals, operands, sizes, some_variable


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Disjunctive:
    """Durations may be zero and, seldom, negative."""
    starts = names(operands(draw, over, 6))
    return Disjunctive(name, starts, sizes(draw, len(starts)), strict=rarely(draw, 4))


@st.composite
def wider_draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Disjunctive:
    fixed = draw(draws(over, name))
    return replace(fixed, durations=some_variable(draw, over, fixed.durations))


def in_minizinc(c: Disjunctive) -> str:
    if not c.starts:
        return "true"
    return f"disjunctive{'_strict' * c.strict}({listed(c.starts)}, {naturals(c.durations)})"
