"""Draws of `diffn`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.diffn import Diffn
from ....traces.records import Var
from ..drawing import between, pick, rarely
from ..parts import (
    listed,
    naturals,
    several,
    sizes,
    some_variable,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Diffn:
    """Rectangles share their few variables, so that there can be enough to fill a window."""
    count = pick(draw, (3, 2, 4, 3, 2, 1, 0))
    xs = several(draw, over, count)
    ys = some_variable(draw, over, [between(draw, 0, 1) for _ in xs])
    widths, heights = (sizes(draw, count) for _ in range(2))
    if rarely(draw, 3):
        return Diffn(name, ys, xs, some_variable(draw, over, widths), heights, rarely(draw, 2))
    return Diffn(name, xs, ys, widths, heights, not rarely(draw, 3))


def in_minizinc(c: Diffn) -> str:
    lists = ", ".join(map(listed, (c.xs, c.ys, c.widths, c.heights)))
    return f"fzn_diffn{'' if c.strict else '_nonstrict'}({lists})" if c.xs else "true"


def as_modelled(c: Diffn) -> str:
    lists = f"{listed(c.xs)}, {listed(c.ys)}, {naturals(c.widths)}, {naturals(c.heights)}"
    return f"diffn{'' if c.strict else '_nonstrict'}({lists})" if c.xs else "true"
