"""Draws of `inverse`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.inverse import Inverse
from ....traces.records import Var
from ..drawing import pick, rarely
from ..parts import (
    indexed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Inverse:
    """At times a list is its own inverse."""
    count, offset = pick(draw, (2, 3, 2, 4, 3, 1, 0)), pick(draw, (0, 1, -1))
    both = several(draw, over, 2 * count)
    if count > 3 or rarely(draw, 5):
        return Inverse(name, both[:count], both[:count], offset, offset)
    return Inverse(name, both[:count], both[count:], offset, pick(draw, (0, 1, -1)))


def in_minizinc(c: Inverse) -> str:
    if not c.xs:
        return "true"
    return f"inverse({indexed(c.xs, c.y_offset)}, {indexed(c.ys, c.x_offset)})"
