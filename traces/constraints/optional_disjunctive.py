"""The record of `optional_disjunctive`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class OptionalDisjunctive(Constraint, frozen=True, tag="optional_disjunctive"):
    """A disjunctive on the tasks whose `present` is above 0."""

    PARALLEL = ("starts", "durations", "present")
    starts: Operands
    durations: Operands
    present: Operands
    strict: bool = False

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations, *self.present)


_STRICT: Final = partial(OptionalDisjunctive, "", strict=True)
FLATZINC: Final = {
    **spelled("XNB", _STRICT, "gecode_schedule_unary_optional"),
    **spelled(
        "BXX",
        lambda on, s, d: _STRICT(s, d, on),
        "lcgcheck_disjunctive_strict_opt ortools_disjunctive_strict_opt",
    ),
    **spelled(
        "BXX", lambda on, s, d: OptionalDisjunctive("", s, d, on), "lcgcheck_disjunctive_opt"
    ),
}
