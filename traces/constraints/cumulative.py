"""The record of `cumulative`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class Cumulative(Constraint, frozen=True, tag="cumulative"):
    """The running tasks never demand more than the capacity."""

    PARALLEL = ("starts", "durations", "demands")
    starts: Operands
    durations: Operands
    demands: Operands
    capacity: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations, *self.demands, self.capacity)


def _read(
    starts: Operands, durations: Operands, demands: Operands, capacity: Operand
) -> Cumulative:
    """In MiniZinc, no tasks fit any capacity, even a negative one."""
    return Cumulative("", starts, durations, demands, capacity if starts else 0)


FLATZINC: Final = spelled(
    "XXXx",
    _read,
    "fzn_cumulative pumpkin_cumulative pumpkin_cumulative_var pumpkin_cumulative_vars "
    "chuffed_cumulative chuffed_cumulative_vars huub_cumulative cumulatives gecode_cumulatives",
)
