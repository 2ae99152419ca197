"""Draws of `offset_element`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.offset_element import OffsetElement
from ....traces.records import Var
from ..drawing import pick
from ..parts import listed
from . import element


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> OffsetElement:
    plain = draw(element.draws(over))
    return OffsetElement(name, plain.index, plain.array, plain.result, pick(draw, (1, 0, -1, 2)))


def in_minizinc(c: OffsetElement) -> str:
    return f"{listed(c.array)}[{c.index} + {1 - c.first}] = {c.result}" if c.array else "false"
