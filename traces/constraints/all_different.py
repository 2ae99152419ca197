"""The record of `all_different`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, Spelling


class AllDifferent(Constraint, frozen=True, tag="all_different"):
    """The values differ pairwise."""

    PARALLEL = ("vars",)
    vars: Operands

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


FLATZINC: Final = dict.fromkeys(
    (
        "fzn_all_different_int",
        "all_different_int",
        "pumpkin_all_different",
        "huub_all_different_int",
    ),
    Spelling("X", partial(AllDifferent, "")),
)
