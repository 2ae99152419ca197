"""The tasks of a resource, and the profile of their compulsory parts."""

from typing import Final

from mypy_extensions import i64

from ..engine.ints import Ints
from ..engine.lits import TRUE, Lit, View, at_least, at_most, view_of
from ..engine.problem import Problem
from ..engine.propagator import Propagator
from ..engine.terms import Term
from ..engine.trail import Trail


class Task:
    """It starts at a view plus an offset; a constant start has view 0. `est` and `lst` are as of
    the last profile.
    """

    def __init__(self, view: View, offset: i64, p: i64, demand: i64) -> None:
        self.view: Final = view
        self.offset: Final = offset
        self.p = p
        self.demand = demand
        self.est: i64 = 0
        self.lst: i64 = 0
        self.marked_in: i64 = 0

    def load(self, trail: Trail) -> None:
        self.est, self.lst = trail.lb(self.view) + self.offset, trail.ub(self.view) + self.offset

    def load_before(self, trail: Trail, position: i64) -> None:
        self.est = self.offset - trail.bound_before(self.view ^ 1, position)
        self.lst = self.offset + trail.bound_before(self.view, position)

    def name_sizes(self, reason: Ints) -> None:
        """Say why it is there, and as large as it was loaded."""

    def runs_at(self, time: i64) -> bool:
        return self.lst <= time < self.est + self.p

    def starts_from(self, time: i64) -> Lit:
        return at_least(self.view, time) if self.view else TRUE

    def starts_by(self, time: i64) -> Lit:
        return at_most(self.view, time) if self.view else TRUE


class FlexibleTask(Task):
    """`p` and `demand` are its least sizes, or both 0 unless it is sure to use the resource."""

    def __init__(self, start: Term, duration: Term, height: Term, present: Lit) -> None:
        super().__init__(start.view, start.value, 0, 0)
        self.duration: Final = duration
        self.height: Final = height
        self.present: Final = present

    def load(self, trail: Trail) -> None:
        super().load(trail)
        self._set_sizes(self.duration.lb(), self.height.lb(), trail.is_true(self.present))

    def load_before(self, trail: Trail, position: i64) -> None:
        super().load_before(trail, position)
        p, demand = self.duration.lb_before(position), self.height.lb_before(position)
        self._set_sizes(p, demand, trail.was_true(self.present, position))

    def _set_sizes(self, p: i64, demand: i64, present: bool) -> None:
        counts = present and p > 0 and demand > 0
        self.p, self.demand = p if counts else 0, demand if counts else 0

    def name_sizes(self, reason: Ints) -> None:
        if self.p:
            for lit in (
                self.duration.at_least(self.p),
                self.height.at_least(self.demand),
                self.present,
            ):
                if lit != TRUE:
                    reason.push(lit)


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
            task.load(trail)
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


def watch_tasks(problem: Problem, tasks: list[Task], capacity: Term, watcher: Propagator) -> None:
    problem.watch(capacity, watcher)
    for task in tasks:
        problem.watch(Term(problem.trail, task.view, 0), watcher)
        if isinstance(task, FlexibleTask):
            problem.watch(task.duration, watcher)
            problem.watch(task.height, watcher)
            problem.wake_on(view_of(task.present), watcher)
