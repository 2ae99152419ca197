"""Detectable precedences on the timeline.

Task j must precede task i if lst_j < ect_i, so i cannot start before all such j can be complete.
After van Vliet, "Explaining detectable precedences for the disjunctive constraint" (2025).
"""

from typing import Final

from mypy_extensions import i64

from .order import Order
from .rule import Posting, Rule
from .strategy import Pruning
from .tasks import Task
from .timeline import Timeline


class DetectablePrecedences(Rule):
    """A task with lst < ect would precede itself, so it is held back, *blocking*, until its turn.

    The paper postpones the tasks whose turn comes meanwhile, and then pushes them by a timeline
    that may hold tasks not detected to precede them. Here they are pushed past the blocking task
    alone, and the next call does the rest: the fixpoint is the same, and every reason is true.
    """

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting)
        self.wake_on_bounds(posting.problem)
        tasks = self.tasks
        self._timeline: Final = Timeline(len(tasks))
        self._by_ect: Final = Order(len(tasks))
        self._by_lst: Final = Order(len(tasks))

    def propagate(self) -> bool:
        tasks, timeline, by_lst = self.tasks, self._timeline, self._by_lst
        self._prepare()
        blocking: Task | None = None
        detected: i64 = 0
        for number in self._by_ect.numbers:
            i = tasks[number]
            while detected < len(tasks) and by_lst.times[by_lst.numbers[detected]] < i.ect:
                j = tasks[by_lst.numbers[detected]]
                detected += 1
                if j.lst >= j.ect:
                    timeline.schedule(j)
                elif blocking is None:
                    blocking = j
                else:  # the two must both run at one time, so this fails
                    return self._push(j, blocking.est, blocking.ect)
            if blocking is not None and blocking is not i and blocking.ect > timeline.ect:
                if not self._push(i, blocking.est, blocking.ect):
                    return False
            elif not self._push(i, timeline.est, timeline.ect):
                return False
            if blocking is i:
                timeline.schedule(i)
                blocking = None
        return True

    def _prepare(self) -> None:
        self.load()
        self._timeline.reset(self.tasks)
        for task in self.tasks:
            self._by_ect.times[task.number] = task.ect
            self._by_lst.times[task.number] = task.lst
        self._by_ect.sort()
        self._by_lst.sort()

    def _push(self, task: Task, est: i64, ect: i64) -> bool:
        """Put a task after those of its predecessors that start from `est` and end at `ect`."""
        return ect <= task.est or self.conclude(task.starts_from(ect), task, est, task.ect, 0)

    def recall(self, pruning: Pruning, est: i64, ect: i64, unused: i64, /) -> None:
        for j in self.tasks:
            if j.lst < ect and j is not pruning.task:
                pruning.theta.add(j)
                if j.est >= est:
                    pruning.omega.add(j)
