"""Overload checking: no set of tasks may have est + p > lct. It is its own mirror image."""

from typing import Final

from mypy_extensions import i64

from ..engine.lits import FALSE
from .order import Order
from .rule import Posting, Rule
from .strategy import Pruning, Strategy
from .timeline import Timeline


class Overload(Rule):
    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self.wake_on_bounds(posting.problem)
        tasks = self.tasks
        self._timeline: Final = Timeline(len(tasks))
        self._by_lct: Final = Order(len(tasks))

    def propagate(self) -> bool:
        timeline, by_lct = self._timeline, self._by_lct
        self.load()
        timeline.reset(self.tasks)
        for task in self.tasks:
            by_lct.times[task.number] = task.lct
        by_lct.sort()
        for number in by_lct.numbers:
            task = self.tasks[number]
            timeline.schedule(task)
            if timeline.ect > task.lct:
                return self.conclude(FALSE, task, timeline.est, task.lct, 0)
        return True

    def recall(self, pruning: Pruning, est: i64, lct: i64, unused: i64, /) -> None:
        for j in self.tasks:
            if j.lct < lct or (j.lct == lct and j.number <= pruning.task.number):
                pruning.theta.add(j)
                if j.est >= est:
                    pruning.omega.add(j)


class Window(Strategy):
    """Vilím's conflict window: omega's, widened on both sides until it only just overflows."""

    def explain(self, pruning: Pruning) -> None:
        omega = pruning.omega
        delta = omega.p - (omega.lct - omega.est) - 1
        for j in omega.tasks:
            pruning.starts_within(j, omega.est - delta // 2, omega.lct + (delta + 1) // 2 - j.p)
