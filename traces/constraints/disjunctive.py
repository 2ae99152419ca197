"""The record of `disjunctive`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, Spelling, spelled


class Disjunctive(Constraint, frozen=True, tag="disjunctive"):
    """No two tasks of positive duration overlap; if strict, no two tasks at all."""

    PARALLEL = ("starts", "durations")
    starts: Operands
    durations: Operands
    strict: bool = False

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations)


FLATZINC: Final = {
    "fzn_disjunctive": Spelling("XX", partial(Disjunctive, "")),
    **spelled(
        "XX",
        partial(Disjunctive, "", strict=True),
        "fzn_disjunctive_strict pumpkin_disjunctive_strict chuffed_disjunctive_strict "
        "huub_disjunctive_strict gecode_schedule_unary",
    ),
}
