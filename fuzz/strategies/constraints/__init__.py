"""How each constraint is drawn: one module for each type, found by its name.

A module's `draws` yields the constraint over given variables, with all its odd cases. Where those
keep to what our solver takes, `wider_draws` yields all that the checker does. `in_minizinc` states
a drawn constraint in MiniZinc, so that the tests can compare its meaning with Gecode's. A
FlatZinc solver gets that statement too, or `as_modelled` where people would write another.
"""

from collections.abc import Callable, Sequence
from importlib import import_module

from hypothesis import strategies as st

from ....traces.records import Constraint, Var

Draws = Callable[[Sequence[Var], str], st.SearchStrategy[Constraint]]


def draws_of(kind: str, *, wider: bool = False) -> Draws:
    module = import_module(f"{__name__}.{kind}")
    draws: Draws = getattr(module, "wider_draws", module.draws) if wider else module.draws
    return draws
