"""Draws of `all_different_except`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.all_different_except import AllDifferentExcept
from ....traces.records import Var
from ..drawing import between, pick
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> AllDifferentExcept:
    values = tuple(between(draw, -1, 3) for _ in range(pick(draw, (1, 2, 1, 0))))
    return AllDifferentExcept(name, several(draw, over, pick(draw, (4, 3, 5, 2, 1, 0))), values)


def in_minizinc(c: AllDifferentExcept) -> str:
    if not c.vars:
        return "true"
    return f"alldifferent_except({listed(c.vars)}, {{{listed(c.values)[1:-1]}}})"
