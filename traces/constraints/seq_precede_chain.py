"""The record of `seq_precede_chain`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class SeqPrecedeChain(Constraint, frozen=True, tag="seq_precede_chain"):
    """A value above 1 is taken only after the one below it has been."""

    vars: Operands

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


FLATZINC: Final = spelled(
    "X",
    partial(SeqPrecedeChain, ""),
    "fzn_seq_precede_chain_int chuffed_seq_precede huub_seq_precede_chain_int",
)
