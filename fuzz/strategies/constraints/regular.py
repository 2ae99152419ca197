"""Draws of `regular`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.regular import Automaton, Regular
from ....traces.records import Var
from ..drawing import between, pick, rarely, shuffled
from ..parts import (
    listed,
    several,
)


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Regular:
    states, symbols = range(1, pick(draw, (3, 2, 4, 1)) + 1), pick(draw, (3, 2, 4, 1))
    targets = (*states, *states, *states, 0) if rarely(draw, 3) else (*states, 0)
    rows = tuple(
        tuple(targets[(q + s + between(draw, 0, 12)) % len(targets)] for s in range(symbols))
        for q in states
    )  # the plainest draws make rows that differ
    accepting = tuple(sorted(shuffled(draw, states)[: pick(draw, (2, 3, 1, 3, 2, 4, 2, 0))]))
    word = several(draw, over, pick(draw, (4, 3, 4, 2, 5, 1, 0)))
    return Regular(name, word, rows, pick(draw, states), accepting)


def matrix(rows: Sequence[Sequence[int]]) -> str:
    return f"array2d(1..{len(rows)}, 1..{len(rows[0])}, {[cell for row in rows for cell in row]})"


def arguments(c: Automaton) -> str:
    sizes, ends = f"{len(c.transitions)}, {len(c.transitions[0])}", listed(c.accepting)[1:-1]
    return f"{listed(c.vars)}, {sizes}, {matrix(c.transitions)}, {c.start}, {{{ends}}}"


def in_minizinc(c: Regular) -> str:
    if not (c.vars and c.accepting):
        return str(c.start in c.accepting).lower()
    return f"regular({arguments(c)})"
