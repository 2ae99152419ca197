"""What holds of a list that takes each of its own positions, from an offset on, as a value."""

from itertools import pairwise
from typing import Final

from .facts import Fact, require, require_distinct, some_slot
from .formulas import number
from .slots import Ranges, Slot


def in_range(terms: list[str], offset: int) -> list[str]:
    return [f"(<= {number(offset)} {x} {number(offset + len(terms) - 1)})" for x in terms]


class Permutation:
    """A *node* is a value less the offset. Without `loops`, no position takes its own node."""

    def __init__(self, slots: list[Slot], offset: int, loops: bool) -> None:
        self.slots: Final = slots
        self.offset: Final = offset
        self.loops: Final = loops

    def basics(self) -> list[Fact]:
        return [some_slot(self.leaving([i], set())) for i in range(len(self.slots))]

    def leaving(self, positions: list[int], nodes: set[int]) -> list[Slot]:
        """For each position, that it takes some other node than these."""
        require_distinct(positions)
        others = self._others(nodes)
        return [
            self.slots[i].inside(others if self.loops or i in nodes else self._others(nodes | {i}))
            for i in positions
        ]

    def hall(self, numbers: list[int]) -> Fact:
        """[n, n positions, nodes]: the positions do not all fit into fewer nodes."""
        positions, nodes = numbers[1 : 1 + numbers[0]], set(numbers[1 + numbers[0] :])
        require(len(nodes) < len(positions))
        return some_slot(self.leaving(positions, nodes))

    def _others(self, nodes: set[int]) -> Ranges:
        ends = [-1, *sorted([k for k in nodes if 0 <= k < len(self.slots)]), len(self.slots)]
        return [(self.offset + a + 1, self.offset + b - 1) for a, b in pairwise(ends) if a + 1 < b]
