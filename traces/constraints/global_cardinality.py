"""The record of `global_cardinality`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class GlobalCardinality(Constraint, frozen=True, tag="global_cardinality"):
    """cover[k] is taken from lows[k] to highs[k] times. If closed, no other value is taken."""

    PARALLEL = ("cover", "lows", "highs")
    vars: Operands
    cover: tuple[int, ...]
    lows: Operands
    highs: Operands
    closed: bool = False

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, *self.lows, *self.highs)


def _counted(xs: Operands, cover: tuple[int, ...], counts: Operands, closed: int) -> Constraint:
    return GlobalCardinality("", xs, cover, counts, counts, bool(closed))


def _bounded(
    xs: Operands, cover: tuple[int, ...], lows: Operands, highs: Operands, closed: int
) -> Constraint:
    return GlobalCardinality("", xs, cover, lows, highs, bool(closed))


FLATZINC: Final = {
    **spelled(
        "XNX",
        partial(_counted, closed=0),
        "fzn_global_cardinality gecode_global_cardinality lcgcheck_global_cardinality",
    ),
    **spelled(
        "XNX",
        partial(_counted, closed=1),
        "fzn_global_cardinality_closed gecode_global_cardinality_closed "
        "lcgcheck_global_cardinality_closed",
    ),
    **spelled("XNXc", _counted, "choco_fzn_global_cardinality ortools_global_cardinality"),
    **spelled(
        "XNNN",
        partial(_bounded, closed=0),
        "fzn_global_cardinality_low_up global_cardinality_low_up",
    ),
    **spelled(
        "XNNN",
        partial(_bounded, closed=1),
        "fzn_global_cardinality_low_up_closed global_cardinality_low_up_closed",
    ),
    **spelled(
        "XNNNc", _bounded, "choco_fzn_global_cardinality_low_up ortools_global_cardinality_low_up"
    ),
}
