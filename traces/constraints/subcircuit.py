"""The record of `subcircuit`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class Subcircuit(Constraint, frozen=True, tag="subcircuit"):
    """The nodes that are not their own successors form one cycle. They count from offset."""

    vars: Operands
    offset: int = 0

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


FLATZINC: Final = {
    **spelled("X", partial(Subcircuit, "", offset=1), "fzn_subcircuit"),
    **spelled(
        "Xn", partial(Subcircuit, ""), "chuffed_subcircuit huub_subcircuit ortools_subcircuit"
    ),
}
