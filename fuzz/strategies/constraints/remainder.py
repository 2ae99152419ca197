"""Draws of `remainder`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.remainder import Remainder
from ....traces.records import Var
from . import quotient


def draws(over: Sequence[Var], name: str = "c") -> st.SearchStrategy[Remainder]:
    return quotient.draws(over, name).map(lambda c: Remainder(name, c.x, c.y, c.result))


def in_minizinc(c: Remainder) -> str:
    return f"({c.x}) - ({c.y}) * (({c.x}) div ({c.y})) = {c.result}"
