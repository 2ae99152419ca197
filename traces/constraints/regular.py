"""The record of `regular`."""

from collections.abc import Iterator, Sequence
from typing import Final

from ..errors import InputError, quote
from .base import Constraint, Operand, Operands, Ranges, listed_values, rows_of, spelled


class Automaton(Constraint, frozen=True):
    """States and symbols count from 1. A state has a row of transitions, in which 0 rejects."""

    vars: Operands
    transitions: tuple[tuple[int, ...], ...]
    start: int
    accepting: tuple[int, ...]

    def operands(self) -> Iterator[Operand]:
        yield from self.vars

    def validate(self) -> None:
        count = len(self.transitions)
        targets = {state for row in self.transitions for state in row if state}
        for state in (self.start, *self.accepting, *targets):
            if not 1 <= state <= count:
                raise InputError(f"constraint {quote(self.id)} has no state {state}")
        if len({len(row) for row in self.transitions}) > 1:
            raise InputError(f"constraint {quote(self.id)} has rows of unequal length")


class Regular(Automaton, frozen=True, tag="regular"):
    """The automaton accepts the values."""


def read_regular(
    word: Operands, states: int, symbols: int, cells: Sequence[int], start: int, accepting: Ranges
) -> Regular:
    return Regular("", word, rows_of(cells, states, symbols), start, listed_values(accepting))


FLATZINC: Final = spelled(
    "XnnNns",
    read_regular,
    "fzn_regular chuffed_regular gecode_regular huub_regular ortools_regular",
)
