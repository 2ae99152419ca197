"""Draws of `clause`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.records import (
    Clause,
    Var,
)
from ..drawing import pick, rarely
from ..parts import literals


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Clause:
    size = 0 if rarely(draw, 40) else pick(draw, (2, 1, 2, 3, 3, 4))
    return Clause(name, tuple(draw(literals(over)) for _ in range(size)))


def in_minizinc(c: Clause) -> str:
    return " \\/ ".join(["false", *c.lits])
