"""Perfect matchings of positions to nodes, each position's choices being a mask."""

from typing import Final

from .domains import lowest, members


class Pairing:
    """`nodes` has each position's node, unless the positions in `crowd` lie in too few: `wanted`.

    A position starts from its node in `preferred`, if that is free.
    """

    def __init__(self, arcs: list[int], preferred: list[int]) -> None:
        self._arcs: Final = arcs
        self.nodes: Final = [-1] * len(arcs)
        self._owners: Final = [-1] * len(arcs)
        self._taken = 0
        self.crowd: list[int] = []
        self.wanted = 0
        for position, node in enumerate(preferred):
            if node >= 0 and (arcs[position] & ~self._taken) >> node & 1:
                self.nodes[position], self._owners[node] = node, position
                self._taken |= 1 << node
        for few in (True, False):  # fixed positions first, so that a clash is a small crowd
            for position, mask in enumerate(arcs):
                due = self.nodes[position] < 0 and not (few and mask & (mask - 1))
                if due and not self._add(position):
                    return
        self.crowd = []

    def _add(self, position: int) -> bool:
        self.crowd, self.wanted = [position], 0
        asked_by: dict[int, int] = {}
        for asking in self.crowd:
            new = self._arcs[asking] & ~self.wanted
            if new & ~self._taken:
                node = lowest(new & ~self._taken)
                self._taken |= 1 << node
                taker = asking
                while node >= 0:
                    held = self.nodes[taker]
                    self.nodes[taker], self._owners[node] = node, taker
                    node, taker = held, asked_by.get(held, -1)
                return True
            self.wanted |= new
            for node in members(new):
                asked_by[node] = asking
                self.crowd.append(self._owners[node])
        return False

    def hall_numbers(self) -> list[int]:
        return [len(self.crowd), *self.crowd, *members(self.wanted)]

    def useless(self) -> list[tuple[int, int, list[int]]]:
        """Each position and node that no perfect matching pairs, with the numbers of a `hall`."""
        onward = [self._arcs[owner] for owner in self._owners]
        found = []
        for node in range(len(onward)):
            tight = reach(onward, node)
            if tight + 1 < 1 << len(onward):
                nodes = members(tight)
                rest = [self._owners[k] for k in nodes] + nodes
                for position, mask in enumerate(self._arcs):
                    if mask >> node & 1 and not tight >> self.nodes[position] & 1:
                        found.append((position, node, [len(nodes) + 1, position, *rest]))
        return found


def reach(arcs: list[int], start: int) -> int:
    """The nodes that some way leads to, with the start."""
    seen = waiting = 1 << start
    everything = (1 << len(arcs)) - 1
    while waiting and seen != everything:
        new = arcs[lowest(waiting)] & ~seen
        seen, waiting = seen | new, waiting & (waiting - 1) | new
    return seen


def reaching(arcs: list[int], end: int) -> int:
    """The nodes from which some way leads to the end."""
    seen, before = 1 << end, 0
    while seen != before:
        before = seen
        for node, mask in enumerate(arcs):
            if mask & seen:
                seen |= 1 << node
    return seen
