"""Draws of `arg_min`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.arg_min import ArgMin
from ....traces.records import Var
from . import arg_max

in_minizinc = arg_max.in_minizinc


def draws(over: Sequence[Var], name: str = "c") -> st.SearchStrategy[ArgMin]:
    return arg_max.draws(over, name).map(lambda c: ArgMin(name, c.vars, c.index, c.offset))
