"""The record of `bin_packing_load`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from ..errors import InputError, quote
from .base import Constraint, Operand, Operands, first_of, spelled


class BinPackingLoad(Constraint, frozen=True, tag="bin_packing_load"):
    """Each item goes into a bin, counted from offset, and a bin's load is the weight in it."""

    PARALLEL = ("bins", "weights")
    loads: Operands
    bins: Operands
    weights: tuple[int, ...]
    offset: int = 0

    def operands(self) -> Iterator[Operand]:
        yield from (*self.loads, *self.bins)

    def validate(self) -> None:
        super().validate()
        if min(self.weights, default=0) < 0:
            raise InputError(f"constraint {quote(self.id)} has a negative weight")


FLATZINC: Final = {
    **spelled("XXN", partial(BinPackingLoad, "", offset=1), "fzn_bin_packing_load"),
    **spelled(
        "XXNn", partial(BinPackingLoad, ""), "gecode_bin_packing_load lcgcheck_bin_packing_load"
    ),
    **spelled(
        "XXsN",
        lambda loads, bins, at, w: BinPackingLoad("", loads, bins, w, first_of(at, len(loads))),
        "ortools_bin_packing_load",
    ),
}
