"""The tasks of a machine that the rules see, and the edge literals between them."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.ints import filled
from ..engine.lits import FALSE, Lit, at_most, negate
from ..engine.problem import Problem
from .tasks import Task


class Machine:
    """`edges` holds "a ends before b starts" at `a * size + b`, for time running forwards."""

    def __init__(self, starts: list[tuple[int, int]], edges: vec[i64], mirrored: bool) -> None:
        self.tasks: Final = [Task(n, view, p, mirrored) for n, (view, p) in enumerate(starts)]
        self._edges: Final = edges
        self._row: Final[i64] = 1 if mirrored else len(starts)
        self._column: Final[i64] = len(starts) if mirrored else 1

    def edge(self, earlier: i64, later: i64) -> Lit:
        """The literal that orders two different tasks. Its negation orders them the other way."""
        return self._edges[earlier * self._row + later * self._column]


def edge_table(problem: Problem, starts: list[tuple[int, int]]) -> vec[i64]:
    """The literals that `Problem.add_pair` makes for these views and durations."""
    size = len(starts)
    edges = filled(size * size, FALSE)
    for a, (x, p) in enumerate(starts):
        for b in range(a + 1, size):
            edges[a * size + b] = at_most(problem.difference(x, starts[b][0]), -p)
            edges[b * size + a] = negate(edges[a * size + b])
    return edges
