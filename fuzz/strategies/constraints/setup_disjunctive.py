"""Draws of `setup_disjunctive`."""

from collections.abc import Sequence
from itertools import combinations

from hypothesis import strategies as st

from ....traces.constraints.setup_disjunctive import SetupDisjunctive
from ....traces.records import Var
from ..drawing import pick, rarely
from ..parts import (
    listed,
    several,
    some_variable,
)
from .optional_disjunctive import presences


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> SetupDisjunctive:
    starts = several(draw, over, pick(draw, (3, 2, 3, 4, 1, 0)))
    durations = some_variable(draw, over, [pick(draw, (1, 0, 1, 2)) for _ in starts])
    setups = tuple(tuple(pick(draw, (1, 0, 1, 2)) for _ in starts) for _ in starts)
    present = presences(draw, over, len(starts)) if rarely(draw, 2) else ()
    return SetupDisjunctive(name, starts, durations, setups, present)


def in_minizinc(c: SetupDisjunctive) -> str:
    terms = [f"{p} >= 0" for p in (0, *c.durations)]
    for i, j in combinations(range(len(c.starts)), 2):
        lasts = [f"{c.durations[a]} + {c.setups[a][b]}" for a, b in ((i, j), (j, i))]
        apart = f"disjunctive_strict([{c.starts[i]}, {c.starts[j]}], {listed(lasts)})"
        terms.append(f"min({c.present[i]}, {c.present[j]}) > 0 -> {apart}" if c.present else apart)
    return f"forall({listed(terms)})"
