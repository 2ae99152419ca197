"""The record of `nvalue`."""

from collections.abc import Iterator
from typing import Final

from .base import Constraint, Operand, Operands, spelled


class NValue(Constraint, frozen=True, tag="nvalue"):
    """The number of different values is result."""

    vars: Operands
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.result)


FLATZINC: Final = spelled("xX", lambda n, xs: NValue("", xs, n), "fzn_nvalue nvalue ortools_nvalue")
