"""The record of `cost_regular`."""

from collections.abc import Iterator, Sequence
from typing import Final

from ..errors import InputError, quote
from .base import Operand, Operands, Ranges, listed_values, rows_of, spelled
from .regular import Automaton


class CostRegular(Automaton, frozen=True, tag="cost_regular"):
    """The automaton accepts the values, and the costs of its transitions add up to result."""

    costs: tuple[tuple[int, ...], ...]
    result: Operand

    def operands(self) -> Iterator[Operand]:
        yield from (*self.vars, self.result)

    def validate(self) -> None:
        super().validate()
        if list(map(len, self.costs)) != list(map(len, self.transitions)):
            raise InputError(f"constraint {quote(self.id)} needs one cost for each transition")


def _read(
    word: Operands,
    states: int,
    symbols: int,
    cells: Sequence[int],
    start: int,
    accepting: Ranges,
    costs: Sequence[int],
    result: Operand,
) -> CostRegular:
    transitions, prices = rows_of(cells, states, symbols), rows_of(costs, states, symbols)
    return CostRegular("", word, transitions, start, listed_values(accepting), prices, result)


FLATZINC: Final = {
    **spelled("XnnNnsNx", _read, "fzn_cost_regular"),
    **spelled(
        "XnnNNnsx",
        lambda x, q, s, d, w, q0, f, c: _read(x, q, s, d, q0, f, w, c),
        "chuffed_cost_regular",
    ),
}
