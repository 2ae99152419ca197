"""The timeline of Fahimi and Quimper: when a growing set of tasks can be complete at the earliest.

There is a slot for each task, in the order of earliest starts. A scheduled task loads the cluster
of its slot, and a cluster that spills into the next takes it in, by union-find. The last cluster
with a load alone decides the completion time, as van Vliet observes.
"""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import filled
from .order import Order
from .tasks import NEVER, Task


class Timeline:
    """A cluster goes by its first slot."""

    def __init__(self, size: i64) -> None:
        self._by_est: Final = Order(size)
        self._slots: Final = filled(size, 0)  # for each task
        self._starts: Final = filled(size + 1, NEVER)
        self._parents: Final = filled(size, 0)
        self._loads: Final = filled(size, 0)
        self._following: Final = filled(size, 0)
        self._last: i64 = 0
        self.est: i64 = 0  # of the last cluster
        self.ect: i64 = -NEVER

    def reset(self, tasks: list[Task]) -> None:
        order = self._by_est
        for task in tasks:
            order.times[task.number] = task.est
        order.sort()
        for slot in range(len(order.numbers)):
            number = order.numbers[slot]
            self._slots[number] = slot
            self._starts[slot] = order.times[number]
            self._parents[slot] = slot
            self._loads[slot] = 0
            self._following[slot] = slot + 1
        self._last = 0
        self.ect = -NEVER

    def schedule(self, task: Task) -> None:
        cluster = self._cluster_of(self._slots[task.number])
        start, following = self._starts[cluster], self._following[cluster]
        end = start + self._loads[cluster] + task.p
        while end > self._starts[following]:
            self._parents[following] = cluster
            end += self._loads[following]
            following = self._following[following]
        self._loads[cluster] = end - start
        self._following[cluster] = following
        if following > self._last:
            self._last, self.est, self.ect = cluster, start, end

    def _cluster_of(self, slot: i64) -> i64:
        parents = self._parents
        while parents[slot] != slot:
            parents[slot] = parents[parents[slot]]
            slot = parents[slot]
        return slot
