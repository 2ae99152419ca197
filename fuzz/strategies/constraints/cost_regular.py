"""Draws of `cost_regular`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.cost_regular import CostRegular
from ....traces.records import Var
from ..drawing import pick
from ..parts import (
    operand,
)
from . import regular


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> CostRegular:
    plain = draw(regular.draws(over, name))
    costs = tuple(tuple(pick(draw, (1, 0, 2, -1)) for _ in row) for row in plain.transitions)
    result, *word = plain.vars or (operand(draw, over),)
    return CostRegular(
        name, tuple(word), plain.transitions, plain.start, plain.accepting, costs, result
    )


def in_minizinc(c: CostRegular) -> str:
    if not (c.vars and c.accepting):
        return f"{c.result} = 0" if c.start in c.accepting else "false"
    return f"cost_regular({regular.arguments(c)}, {regular.matrix(c.costs)}, {c.result})"
