"""Variables, literals and operands, with all their odd cases."""

from collections.abc import Sequence
from typing import Final

from hypothesis import strategies as st

from ...traces.records import (
    Operand,
    Var,
)
from ..transforms import ends
from .drawing import between, pick, rarely, shuffled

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


def near(draw: st.DrawFn, var: Var) -> int:
    lb, ub = ends(var)
    return between(draw, lb - 1, ub + 1)


@st.composite
def literals(draw: st.DrawFn, over: Sequence[Var]) -> str:
    """A bound, an equality, a disequality or an edge, in or just outside the domains."""
    x, y = pick(draw, over), pick(draw, over)
    if x is y or not rarely(draw, 3):
        return f"{x.name}{pick(draw, ('<=', '>=', '<=', '>=', '==', '!='))}{near(draw, x)}"
    return f"{x.name}-{y.name}{pick(draw, ('<=', '>='))}{near(draw, x) - near(draw, y)}"


def operands(draw: st.DrawFn, over: Sequence[Var], most: int) -> list[Var | int]:
    """Mostly distinct variables, but also none at all, constants, and a variable twice."""
    count = pick(draw, (2, 1, 3, 0, 2, *range(3, most + 1)))
    chosen: list[Var | int] = [*shuffled(draw, over)[:count]]
    if rarely(draw, 4):
        chosen.append(pick(draw, over) if rarely(draw, 2) else near(draw, pick(draw, over)))
    return chosen


def operand(draw: st.DrawFn, over: Sequence[Var]) -> Operand:
    var = pick(draw, over)
    return near(draw, var) if rarely(draw, 5) else var.name


def names(operands: list[Var | int]) -> tuple[Operand, ...]:
    return tuple(x.name if isinstance(x, Var) else x for x in operands)


def sizes(draw: st.DrawFn, count: int) -> tuple[int, ...]:
    sizes = [pick(draw, _DURATIONS) for _ in range(count)]
    if sizes and rarely(draw, 50):
        sizes[-1] = -1
    return tuple(sizes)


def some_variable(
    draw: st.DrawFn, over: Sequence[Var], fixed: Sequence[Operand]
) -> tuple[Operand, ...]:
    """These, with a variable in place of some."""
    return tuple(pick(draw, over).name if rarely(draw, 3) else x for x in fixed)


def listed(items: Sequence[object]) -> str:
    """As a MiniZinc array."""
    return f"[{', '.join(map(str, items))}]"


def naturals(items: Sequence[Operand]) -> str:
    """The same, for sizes: where MiniZinc would stop at a negative one, there is no solution."""

    def natural(x: Operand) -> object:
        if isinstance(x, str):
            return f"let {{ var 0..99: size = {x} }} in size"
        return x if x >= 0 else "let { constraint false } in 0"

    return listed(list(map(natural, items)))


def if_present(starts: Sequence[Operand], flags: Sequence[Operand]) -> str:
    """As an array of optional values."""
    pairs = zip(starts, flags, strict=True)
    return listed([f"if {flag} > 0 then {start} else <> endif" for start, flag in pairs])


def several(draw: st.DrawFn, over: Sequence[Var], count: int) -> tuple[Operand, ...]:
    """So many operands: variables of their own while they last, wide ones first, and at times a
    constant or a variable twice."""
    fresh = sorted(shuffled(draw, over), key=lambda var: var.boolean)
    chosen: list[Operand] = [var.name for var in fresh[:count]]
    chosen += [operand(draw, over) for _ in range(count - len(chosen))]
    if chosen and rarely(draw, 4):
        chosen[between(draw, 0, count - 1)] = operand(draw, over)
    return tuple(chosen)


def indexed(items: Sequence[object], first: int) -> str:
    """As a MiniZinc array that counts from `first`."""
    return f"array1d({first}..{first + len(items) - 1}, {listed(items)})"
