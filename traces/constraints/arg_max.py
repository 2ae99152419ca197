"""The record of `arg_max`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, Spelling


class Leader(Constraint, frozen=True):
    """index is a position in vars, counted from offset."""

    vars: Operands
    index: Operand
    offset: int = 0

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.index)


class ArgMax(Leader, frozen=True, tag="arg_max"):
    """index is the first position of the greatest value, counted from offset."""


def spellings(record: type[Leader], stem: str) -> dict[str, Spelling]:
    found = {}
    for kind, letter in (("int", "X"), ("bool", "B")):
        found[f"fzn_{stem}_{kind}"] = Spelling(f"{letter}x", partial(record, "", offset=1))
        found[f"gecode_{stem}_{kind}_offset"] = Spelling(
            f"{letter}nx", lambda xs, offset, index: record("", xs, index, offset)
        )
    return found


FLATZINC: Final = spellings(ArgMax, "maximum_arg")
FLATZINC["chuffed_maximum_arg_bool"] = FLATZINC["gecode_maximum_arg_bool_offset"]
