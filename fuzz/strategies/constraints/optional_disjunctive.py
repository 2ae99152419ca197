"""Draws of `optional_disjunctive`."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ....traces.constraints.optional_disjunctive import OptionalDisjunctive
from ....traces.records import Operand, Var
from ..drawing import pick
from ..parts import (
    if_present,
    listed,
    naturals,
)
from . import disjunctive


def presences(draw: st.DrawFn, over: Sequence[Var], count: int) -> tuple[Operand, ...]:
    flags: list[Operand] = [1, *(var.name for var in over if var.boolean)]
    return tuple(pick(draw, [*flags, *flags, pick(draw, over).name, 0]) for _ in range(count))


@st.composite
def draws(draw: st.DrawFn, over: Sequence[Var], name: str = "c") -> OptionalDisjunctive:
    plain = draw(disjunctive.wider_draws(over, name))
    present = presences(draw, over, len(plain.starts))
    return OptionalDisjunctive(name, plain.starts, plain.durations, present, plain.strict)


def in_minizinc(c: OptionalDisjunctive) -> str:
    """A task that is absent moves far away."""
    tasks = enumerate(zip(c.starts, c.present, strict=True), 1)
    starts = [f"{start} + {100 * k} * ({flag} <= 0)" for k, (start, flag) in tasks]
    if not c.starts:
        return "true"
    return f"disjunctive{'_strict' * c.strict}({listed(starts)}, {naturals(c.durations)})"


def as_modelled(c: OptionalDisjunctive) -> str:
    tasks = f"{if_present(c.starts, c.present)}, {naturals(c.durations)}"
    return f"disjunctive{'_strict' * c.strict}({tasks})" if c.starts else "true"
