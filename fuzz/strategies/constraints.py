"""Each constraint with all its odd cases, and models that mix them over narrow domains."""

from collections.abc import Callable, Collection, Sequence
from itertools import combinations
from typing import Final

from hypothesis import strategies as st

from ...traces import Model
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Declaration,
    Disjunctive,
    Element,
    Linear,
    Maximum,
    Objective,
    Operand,
    Table,
    Times,
    Var,
)
from ..transforms import ends
from .drawing import between, pick, rarely, shuffled

_COEFS: Final = (1, -1, 1, -1, 2, -2, 3, -3, 0, 7, -9)
_DURATIONS: Final = (1, 2, 3, 0, 1, 2, 4, 0)


@st.composite
def variables(draw: st.DrawFn, name: str = "x") -> Var:
    """At most seven values near zero: a range, a Boolean, values with holes, one value, or none."""
    kind = pick(draw, ("range", "range", "range", "values", "bool"))
    if kind == "bool":
        return Var(name, boolean=True)
    lb = between(draw, -4, 4)
    size = 0 if rarely(draw, 60) else pick(draw, (2, 1, 3, 4, 5, 6, 7, 5))
    if kind == "range":
        return Var(name, lb, lb + size - 1)
    return Var(name, values=tuple(lb + between(draw, 0, 9) for _ in range(size)))


def _near(draw: st.DrawFn, var: Var) -> int:
    lb, ub = ends(var)
    return between(draw, lb - 1, ub + 1)


@st.composite
def literals(draw: st.DrawFn, over: Sequence[Var]) -> str:
    """A bound, an equality, a disequality or an edge, in or just outside the domains."""
    x, y = pick(draw, over), pick(draw, over)
    if x is y or not rarely(draw, 3):
        return f"{x.name}{pick(draw, ('<=', '>=', '<=', '>=', '==', '!='))}{_near(draw, x)}"
    return f"{x.name}-{y.name}{pick(draw, ('<=', '>='))}{_near(draw, x) - _near(draw, y)}"


def _operands(draw: st.DrawFn, over: Sequence[Var], most: int) -> list[Var | int]:
    """Mostly distinct variables, but also none at all, constants, and a variable twice."""
    count = pick(draw, (2, 1, 3, 0, 2, *range(3, most + 1)))
    chosen: list[Var | int] = [*shuffled(draw, over)[:count]]
    if rarely(draw, 4):
        chosen.append(pick(draw, over) if rarely(draw, 2) else _near(draw, pick(draw, over)))
    return chosen


def _names(operands: list[Var | int]) -> tuple[Operand, ...]:
    return tuple(x.name if isinstance(x, Var) else x for x in operands)


def _sizes(draw: st.DrawFn, count: int) -> tuple[int, ...]:
    sizes = [pick(draw, _DURATIONS) for _ in range(count)]
    if sizes and rarely(draw, 50):
        sizes[-1] = -1
    return tuple(sizes)


@st.composite
def linears(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Linear:
    """The right-hand side is near a sum that the domains allow."""
    operands = _operands(draw, over, 4)
    coefs = tuple(pick(draw, _COEFS) for _ in operands)
    point = [x if isinstance(x, int) else between(draw, *ends(x)) for x in operands]
    rhs = sum(c * value for c, value in zip(coefs, point, strict=True)) + between(draw, -1, 2)
    guard = draw(literals(over)) if rarely(draw, 3) else None
    return Linear(name, _names(operands), coefs, pick(draw, ("<=", "<=", "==", "!=")), rhs, guard)


@st.composite
def clauses(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Clause:
    size = 0 if rarely(draw, 40) else pick(draw, (2, 1, 2, 3, 3, 4))
    return Clause(name, tuple(draw(literals(over)) for _ in range(size)))


@st.composite
def all_differents(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> AllDifferent:
    return AllDifferent(name, _names(_operands(draw, over, 6)))


@st.composite
def disjunctives(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Disjunctive:
    """Durations may be zero and, seldom, negative."""
    starts = _names(_operands(draw, over, 6))
    return Disjunctive(name, starts, _sizes(draw, len(starts)), strict=rarely(draw, 4))


@st.composite
def cumulatives(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Cumulative:
    """Demands may be zero, or above the capacity."""
    starts = _names(_operands(draw, over, 6))
    durations, demands = _sizes(draw, len(starts)), _sizes(draw, len(starts))
    return Cumulative(name, starts, durations, demands, pick(draw, (3, 4, 2, 5, 1, 0)))


def _operand(draw: st.DrawFn, over: Sequence[Var]) -> Operand:
    var = pick(draw, over)
    return _near(draw, var) if rarely(draw, 5) else var.name


@st.composite
def elements(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Element:
    array = tuple(_operand(draw, over) for _ in range(pick(draw, (2, 1, 3, 4, 3, 0))))
    return Element(name, _operand(draw, over), array, _operand(draw, over))


@st.composite
def tables(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Table:
    operands = _operands(draw, over, 3)
    rows = [
        tuple(x if isinstance(x, int) else _near(draw, x) for x in operands)
        for _ in range(pick(draw, (2, 1, 4, 6, 9, 0)))
    ]
    return Table(name, _names(operands), tuple(rows))


@st.composite
def products(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Times:
    return Times(name, _operand(draw, over), _operand(draw, over), _operand(draw, over))


@st.composite
def maximums(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> Maximum:
    return Maximum(name, _names(_operands(draw, over, 4)), _operand(draw, over))


CONSTRAINTS: Final[dict[str, Callable[[Sequence[Var], str], st.SearchStrategy[Constraint]]]] = {
    "linear": linears,
    "clause": clauses,
    "disjunctive": disjunctives,
    "all_different": all_differents,
    "cumulative": cumulatives,
    "element": elements,
    "table": tables,
    "times": products,
    "maximum": maximums,
}
SOLVER_CONSTRAINTS: Final = ("linear", "clause", "disjunctive", "all_different", "cumulative")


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
