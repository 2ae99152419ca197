"""Draws of `global_cardinality`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.global_cardinality import GlobalCardinality
from ....traces.records import Var
from ..drawing import pick, rarely, shuffled
from ..parts import (
    listed,
    several,
    some_variable,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> GlobalCardinality:
    """With counts or with bounds. Seldom, a value is covered twice."""
    chosen = several(draw, over, pick(draw, (4, 3, 5, 2, 1, 0)))
    cover = shuffled(draw, range(-1, 5))[: pick(draw, (2, 3, 4, 1, 0))]
    cover += [pick(draw, cover)] if cover and rarely(draw, 10) else []
    lows = some_variable(draw, over, [pick(draw, (0, 1, 0, 1, 2, -1)) for _ in cover])
    highs = some_variable(draw, over, [pick(draw, (2, 1, 2, 3, 0)) for _ in cover])
    highs = lows if rarely(draw, 3) else highs
    return GlobalCardinality(name, chosen, tuple(cover), lows, highs, rarely(draw, 3))


def in_minizinc(c: GlobalCardinality) -> str:
    if not (c.vars and c.cover):
        counts = [f"{low} <= 0 /\\ 0 <= {high}" for low, high in zip(c.lows, c.highs, strict=True)]
        return "false" if c.vars and c.closed else f"forall({listed(['true', *counts])})"
    cover = list(dict.fromkeys(c.cover))
    at = [f"n[{cover.index(value) + 1}]" for value in c.cover]
    bounds = [f"{a} <= {n} /\\ {n} <= {b}" for a, n, b in zip(c.lows, at, c.highs, strict=True)]
    stated = f"global_cardinality{'_closed' * c.closed}({listed(c.vars)}, {cover}, n)"
    return (
        f"let {{ array[1..{len(cover)}] of var 0..9: n }} in {stated} /\\ forall({listed(bounds)})"
    )
