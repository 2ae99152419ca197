"""The record of `value_precede`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class ValuePrecede(Constraint, frozen=True, tag="value_precede"):
    """A value of the chain is taken only after the one before it has been."""

    vars: Operands
    chain: tuple[int, ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


FLATZINC: Final = {
    **spelled(
        "nnX",
        lambda s, t, xs: ValuePrecede("", xs, (s, t)),
        "fzn_value_precede_int chuffed_value_precede",
    ),
    **spelled("Xnn", lambda xs, s, t: ValuePrecede("", xs, (s, t)), "gecode_precede"),
    **spelled(
        "NX",
        lambda chain, xs: ValuePrecede("", xs, chain),
        "fzn_value_precede_chain_int huub_value_precede_chain_int ortools_precede_chain_int",
    ),
}
