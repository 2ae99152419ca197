"""Draws of `reified`."""

from collections.abc import Sequence
from importlib import import_module

from hypothesis import strategies as st

from ....traces.constraints import TYPES
from ....traces.constraints.reified import Reified
from ....traces.records import Var
from ..drawing import pick, rarely
from ..parts import (
    literals,
)
from . import draws_of

_KINDS = tuple(kind for kind in TYPES if kind != "reified")


@st.composite
def draws(
    draw: st.DrawFn, over: Sequence[Var], name: str = "c", kinds: Sequence[str] = _KINDS
) -> Reified:
    inner = draw(draws_of(pick(draw, kinds), wider=True)(over, ""))
    flags = [f"{var.name}>=1" for var in over if var.boolean]
    lit = pick(draw, flags) if flags and not rarely(draw, 3) else draw(literals(over))
    return Reified(name, rarely(draw, 2) if rarely(draw, 12) else lit, inner, rarely(draw, 2))


def in_minizinc(c: Reified) -> str:
    """For an inner constraint that MiniZinc can negate."""
    inner = import_module(f"{__package__}.{c.constraint.type}").in_minizinc(c.constraint)
    lit = c.lit if isinstance(c.lit, str) else str(c.lit).lower()
    return f"({lit}) {'->' if c.half else '<->'} ({inner})"
