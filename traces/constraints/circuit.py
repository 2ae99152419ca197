"""The record of `circuit`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled
from .linear import Linear


class Circuit(Constraint, frozen=True, tag="circuit"):
    """The successors, of nodes that count from offset, form one cycle through all the nodes."""

    vars: Operands
    offset: int = 0

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


def as_in_gecode(offset: int, successors: Operands) -> Constraint:
    """There, a single node is its own successor."""
    if len(successors) == 1:
        return Linear("", successors, (1,), "==", offset)
    return Circuit("", successors, offset)


FLATZINC: Final = {
    **spelled("X", partial(Circuit, "", offset=1), "fzn_circuit"),
    **spelled(
        "Xn", partial(Circuit, ""), "chuffed_circuit huub_circuit lcgcheck_circuit ortools_circuit"
    ),
    **spelled("nX", as_in_gecode, "gecode_circuit"),
}
