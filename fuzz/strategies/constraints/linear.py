"""Draws of `linear`."""

from collections.abc import Sequence
from typing import Final

from hypothesis import strategies as st

from ....traces.records import (
    Linear,
    Var,
)
from ...transforms import ends
from ..drawing import between, pick, rarely
from ..parts import literals, names, operands

_COEFS: Final = (1, -1, 1, -1, 2, -2, 3, -3, 0, 7, -9)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Linear:
    """The right-hand side is near a sum that the domains allow."""
    chosen = operands(draw, over, 4)
    coefs = tuple(pick(draw, _COEFS) for _ in chosen)
    point = [x if isinstance(x, int) else between(draw, *ends(x)) for x in chosen]
    rhs = sum(c * value for c, value in zip(coefs, point, strict=True)) + between(draw, -1, 2)
    guard = draw(literals(over)) if rarely(draw, 3) else None
    return Linear(name, names(chosen), coefs, pick(draw, ("<=", "<=", "==", "!=")), rhs, guard)


def in_minizinc(c: Linear) -> str:
    products = " + ".join(["0", *(f"({k}) * ({x})" for k, x in zip(c.coefs, c.vars, strict=True))])
    return f"({c.guard or 'true'}) -> {products} {c.op} {c.rhs}"
