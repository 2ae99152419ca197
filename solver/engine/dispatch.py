"""A first solution: take the task that can start first, and start it then.

The decisions go through the engine, so they respect every constraint. In a job shop with no tight
bound on the makespan they meet no conflict.
"""

from heapq import heappop, heapreplace
from typing import Final

from mypy_extensions import i64

from .activity import Activity
from .guide import Guide
from .lits import TRUE, Lit, at_most
from .problem import Problem

_CONFLICTS_PER_TASK: Final = 100


class Dispatch(Guide):
    """Ties go to the most urgent task. It gives up at the first conflict."""

    def __init__(self, problem: Problem) -> None:
        self.trail: Final = problem.trail
        self.patience: i64 = 1  # conflicts
        self._starts: Final = problem.starts
        self._waiting: list[tuple[int, int, int]] | None = None  # a heap, good for one descent

    def key(self, start: int) -> tuple[int, int, int]:
        return self.trail.lb(start), self.trail.ub(start), start

    def next_decision(self, activity: Activity) -> Lit:
        if self.patience == 0:
            return TRUE
        if self._waiting is None:
            self._waiting = sorted([self.key(start) for start in self._starts])
        while self._waiting:
            est, _, start = key = self.key(self._waiting[0][2])
            if key != self._waiting[0]:
                heapreplace(self._waiting, key)
                continue
            heappop(self._waiting)
            if est < self.trail.ub(start):
                return at_most(start, est)
        return TRUE

    def backtrack(self) -> None:
        self._waiting = None

    def gives_up(self) -> bool:
        if self.patience == 0:
            return False
        self.patience -= 1
        return self.patience == 0

    def solved(self) -> None:
        self.patience = 0


class SmallestStart(Dispatch):
    """Van Vliet's branching: ties go by the model's order, and conflicts do not end it.

    Only very many do, since refuting one start time after another could take for ever.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.patience = _CONFLICTS_PER_TASK * len(problem.starts)

    def key(self, start: int) -> tuple[int, int, int]:
        return self.trail.lb(start), 0, start
