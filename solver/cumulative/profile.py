"""The tasks of a resource, and the profile of their compulsory parts."""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import Ints
from ..engine.lits import TRUE, Lit, View, at_least, at_most
from ..engine.trail import Trail


class Task:
    """It starts at a view plus an offset; a constant start has view 0. `est` and `lst` are as of
    the last profile.
    """

    def __init__(self, view: View, offset: i64, p: i64, demand: i64) -> None:
        self.view: Final = view
        self.offset: Final = offset
        self.p: Final = p
        self.demand: Final = demand
        self.est: i64 = 0
        self.lst: i64 = 0
        self.marked_in: i64 = 0

    def runs_at(self, time: i64) -> bool:
        return self.lst <= time < self.est + self.p

    def starts_from(self, time: i64) -> Lit:
        return at_least(self.view, time) if self.view else TRUE

    def starts_by(self, time: i64) -> Lit:
        return at_most(self.view, time) if self.view else TRUE


class Profile:
    """Rectangle k runs from `times[k]` to `times[k + 1]`, and the same tasks run throughout."""

    def __init__(self) -> None:
        self.times: Final = Ints()
        self.heights: Final = Ints()
        self.peak: i64 = 0  # the highest rectangle

    def build(self, tasks: list[Task], trail: Trail) -> None:
        times, heights = self.times, self.heights
        times.size = heights.size = 0
        for task in tasks:
            task.est, task.lst = (
                trail.lb(task.view) + task.offset,
                trail.ub(task.view) + task.offset,
            )
            if task.lst < task.est + task.p:
                times.push(task.lst)
                heights.push(task.demand)
                times.push(task.est + task.p)
                heights.push(-task.demand)
        times.sort_with(heights, 0)
        count: i64 = 0
        height: i64 = 0
        self.peak = 0
        for event in range(times.size):
            height += heights.items[event]
            if event + 1 == times.size or times.items[event + 1] != times.items[event]:
                times.items[count], heights.items[count] = times.items[event], height
                if height > heights.items[self.peak]:
                    self.peak = count
                count += 1
        times.size = heights.size = count
