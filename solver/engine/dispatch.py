"""A greedy first solution: start the task that can start first, and among those the most urgent.

The decisions go through the engine, so they respect every constraint. In a job shop with no tight
bound on the makespan they meet no conflict.
"""

from heapq import heappop, heapreplace
from typing import Final

from .lits import TRUE, Lit, at_most
from .problem import Problem


class Dispatch:
    """Good for one descent, in which lower bounds only rise."""

    def __init__(self, problem: Problem) -> None:
        self._trail: Final = problem.trail
        self._waiting: Final = sorted([self._key(start) for start in problem.starts])

    def _key(self, start: int) -> tuple[int, int, int]:
        return self._trail.lb(start), self._trail.ub(start), start

    def next_decision(self) -> Lit:
        """TRUE once every task has its start, or after `give_up`."""
        while self._waiting:
            est, lst, start = key = self._key(self._waiting[0][2])
            if key != self._waiting[0]:
                heapreplace(self._waiting, key)
                continue
            heappop(self._waiting)
            if est < lst:
                return at_most(start, est)
        return TRUE

    def give_up(self) -> None:
        self._waiting.clear()
