"""Rules on the graph of a machine's true edges (Tempo, section 6)."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.ints import Ints
from ..engine.lits import view_of
from .rule import Posting, Rule


class GraphRule(Rule):
    """It keeps the true edges in the order in which they came, and by task. Edge (a, b) has the
    number `a * size + b`.
    """

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        size = len(self.tasks)
        self.size: Final[i64] = size
        self.edges: Final = Ints()
        self.successors: Final = [Ints() for _ in range(size)]
        self.predecessors: Final = [Ints() for _ in range(size)]
        self._levels: Final = Ints()
        self._present: Final = vec[bool]([False] * (size * size))
        posting.problem.reversible.append(self)
        for a in range(size):
            for b in range(size):
                if a != b:
                    posting.problem.wake_on(view_of(self.machine.edge(a, b)), self, a * size + b)

    def notice(self, tag: i64) -> None:
        a, b = tag // self.size, tag % self.size
        if not self._present[tag] and self.trail.is_true(self.machine.edge(a, b)):
            self._present[tag] = True
            self.edges.push(tag)
            self._levels.push(self.trail.level())
            self.successors[a].push(b)
            self.predecessors[b].push(a)

    def undo(self) -> None:
        levels = self._levels
        while levels.size and levels.items[levels.size - 1] > self.trail.level():
            levels.size -= 1
            edge = self.edges.pop()
            self._present[edge] = False
            self.successors[edge // self.size].size -= 1
            self.predecessors[edge % self.size].size -= 1
