"""Draws of `count`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.count import Comparison, Count
from ....traces.records import Var
from ..drawing import between, pick, rarely
from ..parts import (
    listed,
    near,
    several,
    some_variable,
)

_OPS: tuple[Comparison, ...] = ("==", "<=", ">=", "!=", "<", ">")


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Count:
    rhs, *chosen = several(draw, over, pick(draw, (4, 5, 3, 6, 2, 1)))
    values = [near(draw, pick(draw, over)) for _ in range(pick(draw, (1, 1, 2, 3, 0)))]
    rhs = between(draw, 0, 3) if rarely(draw, 3) else rhs
    return Count(name, tuple(chosen), some_variable(draw, over, values), pick(draw, _OPS), rhs)


def in_minizinc(c: Count) -> str:
    counted = [" \\/ ".join(["false", *(f"{x} = {v}" for v in c.values)]) for x in c.vars]
    return f"count({listed(['false', *counted])}) {c.op} {c.rhs}"
