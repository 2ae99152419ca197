"""Draws of `value_precede`."""

from collections.abc import Sequence
from itertools import pairwise

from hypothesis import strategies as st

from ....traces.constraints.value_precede import ValuePrecede
from ....traces.records import Var
from ..drawing import pick, rarely, shuffled
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> ValuePrecede:
    """Seldom, a value stands twice in the chain."""
    chain = shuffled(draw, range(-1, 5))[: pick(draw, (2, 3, 4, 5, 3, 1, 0))]
    chain += [pick(draw, chain)] if chain and rarely(draw, 6) else []
    return ValuePrecede(name, several(draw, over, pick(draw, (4, 3, 5, 2, 1, 0))), tuple(chain))


def in_minizinc(c: ValuePrecede) -> str:
    if len(c.chain) < 2 or not c.vars:
        return "true"
    return " /\\ ".join(f"value_precede({s}, {t}, {listed(c.vars)})" for s, t in pairwise(c.chain))
