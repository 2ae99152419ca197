"""Bounds from the precedence graph (Tempo, Eq. 17 and Algorithm 1).

A task starts only when all those that true edges put before it can be complete. Once the tasks
are sorted, a call is linear in the number of those edges.
"""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import filled
from ..engine.lits import view_of
from .graph import GraphRule
from .order import Order
from .rule import Posting
from .strategy import Pruning, Strategy

_SPARE_CALLS: Final = 32


class PrecedenceBounds(GraphRule):
    """Time lags can lead its bounds round a cycle that the network does not see, a few units each
    time. So it prunes only so often on one level, and leaves the rest to the search.
    """

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self.dear = True
        for task in self.tasks:
            posting.problem.wake_on(task.view ^ 1, self)
        self._by_falling_est: Final = Order(self.size)
        # For each task: the predecessors' durations so far, their best bound, and its est.
        self._loads: Final = filled(self.size, 0)
        self._bounds: Final = filled(self.size, 0)
        self._ests: Final = filled(self.size, 0)
        self._level: i64 = -1
        self._calls_left: i64 = 0

    def undo(self) -> None:
        super().undo()
        self._level = -1

    def propagate(self) -> bool:
        if self._level != self.trail.level():
            self._level, self._calls_left = self.trail.level(), self.size * self.size + _SPARE_CALLS
        self._calls_left -= 1
        if self._calls_left < 0:
            return True
        self._prepare()
        loads, bounds, ests = self._loads, self._bounds, self._ests
        for number in self._by_falling_est.numbers:
            j, successors = self.tasks[number], self.successors[number]
            for index in range(successors.size):
                later = successors.items[index]
                loads[later] += j.p
                if j.est + loads[later] > bounds[later]:
                    bounds[later], ests[later] = j.est + loads[later], j.est
        for i in self.tasks:
            lit = i.starts_from(bounds[i.number])
            if not self.conclude(lit, i, ests[i.number], self.loaded_at, 0):
                return False
        return True

    def _prepare(self) -> None:
        self.load()
        for task in self.tasks:
            self._by_falling_est.times[task.number] = -task.est
            self._loads[task.number], self._bounds[task.number] = 0, task.est
        self._by_falling_est.sort()

    def recall(self, pruning: Pruning, est: i64, loaded_at: i64, unused: i64, /) -> None:
        for j in self.tasks:
            edge = self.machine.edge(j.number, pruning.task.number)
            if j is not pruning.task and self.trail.lit_before(view_of(edge), loaded_at) <= edge:
                pruning.theta.add(j)
                if j.est >= est:
                    pruning.omega.add(j)


class Edges(Strategy):
    """The edges, and a common earliest start that is as low as the conclusion allows."""

    def explain(self, pruning: Pruning) -> None:
        est = pruning.weaken() - pruning.omega.p
        for j in pruning.omega.tasks:
            pruning.precedes(j, pruning.task)
            pruning.starts_from(j, est)
