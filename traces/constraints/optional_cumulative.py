"""The record of `optional_cumulative`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class OptionalCumulative(Constraint, frozen=True, tag="optional_cumulative"):
    """A cumulative on the tasks whose `present` is above 0."""

    PARALLEL = ("starts", "durations", "demands", "present")
    starts: Operands
    durations: Operands
    demands: Operands
    present: Operands
    capacity: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations, *self.demands, *self.present, self.capacity)


def _read(
    present: Operands, starts: Operands, durations: Operands, demands: Operands, capacity: Operand
) -> OptionalCumulative:
    """In MiniZinc, no tasks fit any capacity, even a negative one."""
    return OptionalCumulative("", starts, durations, demands, present, capacity if starts else 0)


FLATZINC: Final = {
    **spelled("BXXXx", _read, "lcgcheck_cumulative_opt ortools_cumulative_opt"),
    **spelled(
        "XNNBn", lambda s, d, r, on, c: _read(on, s, d, r, c), "gecode_schedule_cumulative_optional"
    ),
}
