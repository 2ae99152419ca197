"""Time-tabling: no task may overlap a rectangle of the profile that has no room for it."""

from typing import Final

from mypy_extensions import i64

from ..engine.eager import Eager
from ..engine.lits import FALSE, TRUE, Lit
from ..engine.problem import Problem
from .covers import BOTH, NOT_ENDED, STARTED, Covers
from .profile import Profile, Task
from .strategies import BigStep


class TimeTable(Eager):
    """One call builds the profile once and sweeps it both ways, in O(n²) steps."""

    def __init__(
        self, problem: Problem, tasks: list[Task], capacity: i64, strategy: BigStep, cited: bytes
    ) -> None:
        super().__init__(problem.causes, cited)
        self._tasks: Final = tasks
        self._capacity: Final = capacity
        self._strategy: Final = strategy
        self._profile: Final = Profile()
        self._covers: Final = Covers(self.factors, tasks, strategy)
        problem.reversible.append(self)
        for task in tasks:
            if task.view:
                problem.wake_on(task.view, self)
                problem.wake_on(task.view ^ 1, self)
                problem.to_fix.add(task.view >> 1)
                problem.starts.add(task.view)

    def undo(self) -> None:
        self._covers.drop_above(self.trail.level())

    def propagate(self) -> bool:
        profile = self._profile
        if not self._covers.lasting:
            self._covers.drop_above(-1)
        profile.build(self._tasks, self.trail)
        if profile.times.size == 0:
            return True
        room = self._capacity - profile.heights.items[profile.peak]
        if room < 0:
            return self._fail(profile.peak)
        for task in self._tasks:
            movable = task.demand > room and task.est < task.lst
            if movable and not (self._push_later(task) and self._push_earlier(task)):
                return False
        return True

    def _fail(self, rectangle: i64) -> bool:
        times = self._profile.times.items
        start, end = times[rectangle], times[rectangle + 1]
        middle = (start + end - 1) >> 1
        start, end = self._strategy.stretch(start, middle + 1 - start, start, end)
        return self._conclude(FALSE, TRUE, rectangle, start, end)

    def _bars(self, rectangle: i64, task: Task) -> bool:
        profile = self._profile
        full = profile.heights.items[rectangle] + task.demand > self._capacity
        return full and not task.runs_at(profile.times.items[rectangle])

    def _push_later(self, task: Task) -> bool:
        times, strategy, p = self._profile.times, self._strategy, task.p
        est = self.trail.lb(task.view)
        for rectangle in range(max(times.place_of(est + 1) - 1, 0), times.size - 1):
            a, b = times.items[rectangle], times.items[rectangle + 1]
            if a >= est + p:
                break
            while est < b and self._bars(rectangle, task):
                start, end = strategy.stretch(est, p, a, b)
                own = task.starts_from(strategy.overlaps_from(est, p, start))
                if not self._conclude(task.starts_from(end), own, rectangle, start, end):
                    return False
                est = self.trail.lb(task.view)
        return True

    def _push_earlier(self, task: Task) -> bool:
        """The mirror image. The strategy is given minus the times, in which `-lct` is the est."""
        times, strategy, p = self._profile.times, self._strategy, task.p
        lct = self.trail.ub(task.view) + p
        for rectangle in range(min(times.place_of(lct) - 1, times.size - 2), -1, -1):
            a, b = times.items[rectangle], times.items[rectangle + 1]
            if b <= lct - p:
                break
            while lct > a and self._bars(rectangle, task):
                start, end = strategy.stretch(-lct, p, -b, -a)
                own = task.starts_by(-strategy.overlaps_from(-lct, p, start) - p)
                if not self._conclude(task.starts_by(-end - p), own, rectangle, -end, -start):
                    return False
                lct = self.trail.ub(task.view) + p
        return True

    def _conclude(self, lit: Lit, own: Lit, rectangle: i64, start: i64, end: i64) -> bool:
        covers, height = self._covers, self._profile.heights.items[rectangle]
        if end == start + 1 or not covers.lasting:
            return self.conclude(lit, own, covers.factor(start, end, BOTH, height), None)
        started = covers.factor(start, end, STARTED, height)
        return self.conclude(lit, own, started, covers.factor(start, end, NOT_ENDED, height))
