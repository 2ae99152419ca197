"""The record of `all_different_except`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, listed_values, spelled


class AllDifferentExcept(Constraint, frozen=True, tag="all_different_except"):
    """Only these values may be taken more than once."""

    PARALLEL = ("vars",)
    vars: Operands
    values: tuple[int, ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


FLATZINC: Final = {
    **spelled("X", lambda xs: AllDifferentExcept("", xs, (0,)), "fzn_alldifferent_except_0"),
    **spelled(
        "Xs", lambda xs, s: AllDifferentExcept("", xs, listed_values(s)), "fzn_alldifferent_except"
    ),
}
