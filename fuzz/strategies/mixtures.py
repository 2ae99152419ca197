"""Models that mix constraints over narrow domains."""

from collections.abc import Collection
from itertools import combinations
from typing import Final

from hypothesis import strategies as st

from ...traces import Model
from ...traces.constraints import TYPES
from ...traces.records import (
    AllDifferent,
    Clause,
    Declaration,
    Linear,
    Objective,
    Var,
)
from .constraints import draws_of
from .drawing import between, pick, rarely, shuffled
from .parts import variables

SOLVER_CONSTRAINTS: Final = ("linear", "clause", "disjunctive", "all_different", "cumulative")
CONSTRAINTS: Final = {kind: draws_of(kind) for kind in (*SOLVER_CONSTRAINTS, *TYPES)}


@st.composite
def models(draw: st.DrawFn, constraints: Collection[str] = SOLVER_CONSTRAINTS) -> Model:
    """Up to six variables and seven constraints of the given types, with an objective or none."""
    over = [draw(variables(f"x{i}")) for i in range(between(draw, 1, 6))]
    kinds = [kind for name, kind in CONSTRAINTS.items() if name in constraints]
    declarations: list[Declaration] = [*over]
    declarations += [draw(pick(draw, kinds)(over, f"c{i}")) for i in range(between(draw, 0, 7))]
    if not rarely(draw, 3):
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, over).name))
    return Model(declarations)


@st.composite
def puzzles(
    draw: st.DrawFn, constraints: Collection[str] = ("linear", "clause"), max_variables: int = 6
) -> Model:
    """Many loose constraints on a few values, about so many that solutions run out."""
    top = between(draw, 2, 4)
    names = [f"x{i}" for i in range(min(pick(draw, (3, 4, 5, 5, 6, 6)), max_variables))]
    declarations: list[Declaration] = [Var(name, 0, top) for name in names]
    for x, y in combinations(names, 2):
        gap, kind = pick(draw, (0, 0, 1, -1)), pick(draw, (None, "linear", "clause", "linear"))
        if kind == "linear" and kind in constraints:
            declarations.append(Linear(f"{x}_{y}", (x, y), (1, -1), "!=", gap))
        elif kind is not None and "clause" in constraints:
            declarations.append(Clause(f"{x}_{y}", (f"{x}-{y}<={gap - 1}", f"{x}-{y}>={gap + 1}")))
    if "linear" in constraints and rarely(draw, 2):
        coefs = tuple(pick(draw, (1, 2, 3, -2)) for _ in names)
        rhs = sum(coefs) * top // 2 + between(draw, -2, 2)
        declarations.append(Linear("sum", tuple(names), coefs, pick(draw, ("<=", "==")), rhs))
    if rarely(draw, 2):
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, names)))
    return Model(declarations)


@st.composite
def hall_sets(draw: st.DrawFn, max_variables: int = 7, *, linear: bool = True) -> Model:
    """Overlapping all-different constraints on domains with holes, and few values to spare."""
    count = min(pick(draw, (2, 3, 4, 5, 6, 6, 7)), max_variables)
    top = count + pick(draw, (0, 0, 1, 2, -1))
    names = [f"x{i}" for i in range(count)]
    declarations: list[Declaration] = []
    for name in names:
        size = pick(draw, (2, 2, 3, top, top))
        declarations.append(Var(name, values=tuple(sorted(shuffled(draw, range(top))[:size]))))
    for index in range(pick(draw, (1, 1, 2, 3))):
        members = shuffled(draw, names)[: max(count - index, 2)]
        declarations.append(AllDifferent(f"c{index}", tuple(sorted(members))))
    for index in range(pick(draw, (0, 1, 2, 3)) if linear else 0):
        operands = tuple(shuffled(draw, names)[: pick(draw, (2, 2, 3))])
        coefs, rhs = (1, -1, -1)[: len(operands)], between(draw, -2, 2)
        declarations.append(
            Linear(f"l{index}", operands, coefs, pick(draw, ("==", "!=", "<=")), rhs)
        )
    if rarely(draw, 2):
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, names)))
    return Model(declarations)
