"""Draws of `cumulative`."""

from collections.abc import Sequence

from hypothesis import strategies as st
from msgspec.structs import replace

from ....traces.records import (
    Cumulative,
    Var,
)
from ..drawing import pick
from ..parts import listed, names, naturals, operands, sizes, some_variable


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Cumulative:
    """Demands may be zero, or above the capacity."""
    starts = names(operands(draw, over, 6))
    durations, demands = sizes(draw, len(starts)), sizes(draw, len(starts))
    return Cumulative(name, starts, durations, demands, pick(draw, (3, 4, 2, 5, 1, 0)))


@st.composite
def wider_draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Cumulative:
    fixed = draw(draws(over, name))
    durations, demands, (capacity,) = (
        some_variable(draw, over, given)
        for given in (fixed.durations, fixed.demands, [fixed.capacity])
    )
    return replace(fixed, durations=durations, demands=demands, capacity=capacity)


def in_minizinc(c: Cumulative) -> str:
    sizes = f"{naturals(c.durations)}, {naturals(c.demands)}, {c.capacity}"
    return f"{c.capacity} >= 0 /\\ cumulative({listed(c.starts)}, {sizes})"
