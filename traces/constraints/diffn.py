"""The record of `diffn`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class Diffn(Constraint, frozen=True, tag="diffn"):
    """Of any two rectangles, one ends before the other starts, in x or in y. Unless strict, those
    with a size of 0 are exempt."""

    PARALLEL = ("xs", "ys", "widths", "heights")
    xs: Operands
    ys: Operands
    widths: Operands
    heights: Operands
    strict: bool = True

    def operands(self) -> Iterator[Operand]:
        yield from (*self.xs, *self.ys, *self.widths, *self.heights)


FLATZINC: Final = {
    **spelled("XXXX", partial(Diffn, ""), "fzn_diffn huub_diffn_int"),
    **spelled(
        "XXXX", partial(Diffn, "", strict=False), "fzn_diffn_nonstrict huub_diffn_nonstrict_int"
    ),
    **spelled("XXXX", lambda xs, w, ys, h: Diffn("", xs, ys, w, h), "gecode_nooverlap"),
}
