"""Draws of `element`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Element,
    Var,
)
from ..drawing import pick
from ..parts import listed, operand


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Element:
    array = tuple(operand(draw, over) for _ in range(pick(draw, (2, 1, 3, 4, 3, 0))))
    return Element(name, operand(draw, over), array, operand(draw, over))


def in_minizinc(c: Element) -> str:
    return f"{listed(c.array)}[{c.index} + 1] = {c.result}" if c.array else "false"
