"""Transitivity (Tempo, Eq. 16): i before j, and j before k, put i before k."""

from mypy_extensions import i64

from .graph import GraphRule
from .rule import Posting
from .strategy import Pruning, Strategy


class Transitivity(GraphRule):
    """Each new edge is joined once to the edges at its two ends. It is its own mirror image."""

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self._joined: i64 = 0

    def propagate(self) -> bool:
        self.loaded_at = self.trail.size
        while self._joined < self.edges.size:
            edge = self.edges.items[self._joined]
            self._joined += 1
            a, b = edge // self.size, edge % self.size
            after, before = self.successors[b], self.predecessors[a]
            for index in range(after.size):
                if not self._join(a, b, after.items[index]):
                    return False
            for index in range(before.size):
                if not self._join(before.items[index], a, b):
                    return False
        return True

    def _join(self, i: i64, j: i64, k: i64) -> bool:
        return self.conclude(self.machine.edge(i, k), self.tasks[k], i, j, 0)

    def undo(self) -> None:
        super().undo()
        self._joined = min(self._joined, self.edges.size)

    def recall(self, pruning: Pruning, i: i64, j: i64, unused: i64, /) -> None:
        for number in (i, j):
            pruning.theta.add(self.tasks[number])
            pruning.omega.add(self.tasks[number])


class Edges(Strategy):
    def explain(self, pruning: Pruning) -> None:
        i, j = pruning.omega.tasks
        pruning.precedes(i, j)
        pruning.precedes(j, pruning.task)
