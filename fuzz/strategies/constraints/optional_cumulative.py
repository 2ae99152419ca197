"""Draws of `optional_cumulative`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.optional_cumulative import OptionalCumulative
from ....traces.records import Var
from ..parts import (
    if_present,
    listed,
    naturals,
)
from . import cumulative
from .optional_disjunctive import presences


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> OptionalCumulative:
    c = draw(cumulative.wider_draws(over, name))
    present = presences(draw, over, len(c.starts))
    return OptionalCumulative(name, c.starts, c.durations, c.demands, present, c.capacity)


def in_minizinc(c: OptionalCumulative) -> str:
    used = [f"({r}) * ({flag} > 0)" for r, flag in zip(c.demands, c.present, strict=True)]
    sizes = f"{naturals(c.durations)}, {naturals(used)}, {c.capacity}"
    return (
        f"min({listed([c.capacity, *c.demands])}) >= 0 /\\ cumulative({listed(c.starts)}, {sizes})"
    )


def as_modelled(c: OptionalCumulative) -> str:
    sizes = f"{naturals(c.durations)}, {naturals(c.demands)}, {c.capacity}"
    return f"cumulative({if_present(c.starts, c.present)}, {sizes})" if c.starts else "true"
