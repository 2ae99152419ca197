"""The record of `inverse`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, spelled
from .clause import Clause


class Inverse(Constraint, frozen=True, tag="inverse"):
    """xs[i] is x_offset + j exactly if ys[j] is y_offset + i, and each value is such a position."""

    PARALLEL = ("xs", "ys")
    xs: Operands
    ys: Operands
    x_offset: int = 0
    y_offset: int = 0

    def operands(self) -> Iterator[Operand]:
        yield from (*self.xs, *self.ys)


def _read(xs: Operands, x_offset: int, ys: Operands, y_offset: int) -> Constraint:
    return Inverse("", xs, ys, x_offset, y_offset) if len(xs) == len(ys) else Clause("", ())


FLATZINC: Final = {
    **spelled("XX", lambda xs, ys: _read(xs, 1, ys, 1), "fzn_inverse"),
    **spelled("XnXn", _read, "inverse_offsets"),
    # These say where each array's own positions start, and so the values of the other.
    **spelled("XXnn", lambda xs, ys, i, j: _read(xs, j, ys, i), "ortools_inverse"),
}
