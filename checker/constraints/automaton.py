"""What `regular` and `cost_regular` share."""

from collections.abc import Callable
from typing import Any, Final

from ...traces.constraints.regular import Automaton
from ..kernel.terms import Terms
from .facts import (
    Fact,
    Source,
    require,
    some_slot,
)
from .formulas import all_of, any_of, letting, looked_up, number
from .slots import among

Matrix = tuple[tuple[int, ...], ...]


def entry(matrix: Matrix, state: str, symbol: str) -> str:
    """0 where there is no such state or symbol."""
    rows = [looked_up(symbol, 1, [number(cell) for cell in cells], "0") for cells in matrix]
    return looked_up(state, 1, rows, "0")


def accepted(automaton: Automaton, word: list[str], also: str) -> str:
    """In `also`, q0, q1, ... are the states on the way."""
    states = [("q0", number(automaton.start))]
    states += [(f"q{k + 1}", entry(automaton.transitions, f"q{k}", x)) for k, x in enumerate(word)]
    ends = any_of([f"(= q{len(word)} {number(state)})" for state in automaton.accepting])
    return letting(states, all_of([ends, also]))


def run(automaton: Automaton, word: list[int]) -> tuple[list[int], str | None]:
    """The states on the way, and why the word is rejected."""
    states = [automaton.start]
    for operand, symbol in zip(automaton.vars, word, strict=True):
        targets = automaton.transitions[states[-1] - 1]
        if not 1 <= symbol <= len(targets) or targets[symbol - 1] == 0:
            return states, f"{operand} is {symbol}, for which state {states[-1]} has no transition"
        states.append(targets[symbol - 1])
    if states[-1] not in automaton.accepting:
        return states, f"it ends in state {states[-1]}, which does not accept"
    return states, None


class Layers(Source):
    """Its one kind is `paths` [sign, masks]. A mask has a bit for each symbol that a position may
    take. Some position takes another symbol, or `sign * result` is at least what the best accepted
    word within the masks makes it. Without costs, each of them and the result is 0."""

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        self.word: Final = self.slots(record.vars)
        self.result: Final = self.slot(getattr(record, "result", 0))
        self.targets: Final[list[list[int]]] = [list(cells) for cells in record.transitions]
        free = [[0] * len(cells) for cells in self.targets]
        self.costs: Final[list[list[int]]] = [list(c) for c in getattr(record, "costs", free)]
        self.symbols: Final = len(self.targets[0])

    def state_basics(self) -> list[Fact]:
        return [some_slot([x.inside(among(range(1, self.symbols + 1)))]) for x in self.word]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        require(len(numbers) == len(self.word) + 1)
        sign, escapes = numbers[0], []
        best: dict[int, int] = {self.record.start: 0}
        for at, x in enumerate(self.word):
            mask = numbers[at + 1]
            others = [k + 1 for k in range(self.symbols) if not mask >> k & 1]
            if others:
                escapes.append(x.inside(among(others)))
            best = self._after(best, mask, sign)
        ends = [best[state] for state in self.record.accepting if state in best]
        if ends:
            escapes.append(self.result.times(sign, -min(ends)))
        return some_slot(escapes)

    def _after(self, best: dict[int, int], mask: int, sign: int) -> dict[int, int]:
        after: dict[int, int] = {}
        for state, so_far in best.items():
            for k, target in enumerate(self.targets[state - 1]):
                if target and mask >> k & 1:
                    cost = so_far + sign * self.costs[state - 1][k]
                    if target not in after or cost < after[target]:
                        after[target] = cost
        return after
