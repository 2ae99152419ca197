"""The record of `increasing`."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from .base import Constraint, Operand, Operands, Spelling


class Increasing(Constraint, frozen=True, tag="increasing"):
    """Each value is at least the one before it; if strict, above it."""

    PARALLEL = ("vars",)
    vars: Operands
    strict: bool = False

    def operands(self) -> Iterator[Operand]:
        yield from self.vars


def _read(step: int, strict: bool, xs: Operands) -> Increasing:
    return Increasing("", xs[::step], strict)


FLATZINC: Final = {
    f"{prefix}{name}_{kind}": Spelling(signature, partial(_read, step, "strictly" in prefix))
    for prefix in ("", "fzn_", "fzn_strictly_")
    for name, step in (("increasing", 1), ("decreasing", -1))
    for kind, signature in (("int", "X"), ("bool", "B"))
}
