"""The record of `setup_disjunctive`."""

from collections.abc import Iterator

from ..errors import InputError, quote
from .base import Constraint, Operand, Operands


class SetupDisjunctive(Constraint, frozen=True, tag="setup_disjunctive"):
    """Of any two tasks, one, i, ends at least setups[i][j] before the other, j, starts. If there is
    a `present`, that binds only the tasks for which it is above 0."""

    starts: Operands
    durations: Operands
    setups: tuple[tuple[int, ...], ...]
    present: Operands = ()

    def operands(self) -> Iterator[Operand]:
        yield from (*self.starts, *self.durations, *self.present)

    def validate(self) -> None:
        count = len(self.starts)
        odd = next((len(row) for row in self.setups if len(row) != count), count)
        lengths = {"starts": count, "durations": len(self.durations)}
        lengths |= {"rows of setups": len(self.setups), "setups in a row": odd}
        self.require_equal(lengths | ({"present": len(self.present)} if self.present else {}))
        if any(time < 0 for row in self.setups for time in row):
            raise InputError(f"constraint {quote(self.id)} has a negative setup time")
