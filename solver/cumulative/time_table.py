"""Time-tabling: no task may overlap a rectangle of the profile that has no room for it."""

from typing import Final

from mypy_extensions import i64

from ..engine.eager import Eager
from ..engine.ints import Ints
from ..engine.lits import FALSE, TRUE, Lit
from ..engine.problem import Problem
from ..engine.terms import Term
from .covers import BOTH, NOT_ENDED, STARTED, Covers
from .profile import FlexibleTask, Profile, Task, watch_tasks
from .strategies import BigStep


class TimeTable(Eager):
    """One call builds the profile once and sweeps it both ways, in O(n²) steps."""

    def __init__(
        self, problem: Problem, tasks: list[Task], capacity: Term, strategy: BigStep, cited: bytes
    ) -> None:
        super().__init__(problem.causes, cited)
        self._tasks: Final = tasks
        self._limit: Final = capacity
        self._capacity: i64 = 0  # as of the last profile
        self._fixed: Final = capacity.view == 0 and not any(
            isinstance(task, FlexibleTask) for task in tasks
        )
        self._whole: Final = strategy.is_whole()
        self._lits: Final = Ints()
        self._strategy: Final = strategy
        self._profile: Final = Profile()
        self._covers: Final = Covers(self.factors, tasks, strategy, self._fixed)
        problem.reversible.append(self)
        watch_tasks(problem, tasks, capacity, self)

    def undo(self) -> None:
        self._covers.drop_above(self.trail.level())

    def propagate(self) -> bool:
        profile = self._profile
        if not self._covers.lasting:
            self._covers.drop_above(-1)
        profile.build(self._tasks, self.trail)
        if profile.times.size == 0:
            return True
        self._capacity = self._limit.ub()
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
        if self._whole:
            return self._leave_to_strategy(None, (0, times[rectangle], times[rectangle + 1]), 1)
        return self._conclude(FALSE, None, TRUE, rectangle, start, end)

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
                if self._whole:
                    pushed = self._leave_to_strategy(task, (est, a, b), 1)
                else:
                    start, end = strategy.stretch(est, p, a, b)
                    own = task.starts_from(strategy.overlaps_from(est, p, start))
                    pushed = self._conclude(task.starts_from(end), task, own, rectangle, start, end)
                if not pushed:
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
                if self._whole:
                    pushed = self._leave_to_strategy(task, (-lct, -b, -a), -1)
                else:
                    start, end = strategy.stretch(-lct, p, -b, -a)
                    own = task.starts_by(-strategy.overlaps_from(-lct, p, start) - p)
                    lit = task.starts_by(-end - p)
                    pushed = self._conclude(lit, task, own, rectangle, -end, -start)
                if not pushed:
                    return False
                lct = self.trail.ub(task.view) + p
        return True

    def _leave_to_strategy(self, task: Task | None, times: tuple[int, int, int], sign: i64) -> bool:
        reason = self._reason_of_capacity(TRUE)
        end = self._strategy.explain(self._tasks, self._capacity, task, times, sign, reason)
        lit = FALSE
        if task is not None:
            lit = task.starts_from(end) if sign > 0 else task.starts_by(-end - task.p)
        return self.conclude(lit, TRUE, self.factors.unshared(reason), None)

    def _reason_of_capacity(self, also: Lit) -> Ints:
        self._lits.size = 0
        for lit in (also, self._limit.at_most(self._capacity)):
            if lit != TRUE:
                self._lits.push(lit)
        return self._lits

    def _conclude(
        self, lit: Lit, task: Task | None, own: Lit, rectangle: i64, start: i64, end: i64
    ) -> bool:
        covers, height = self._covers, self._profile.heights.items[rectangle]
        if not self._fixed:
            sizes = self._reason_of_capacity(own)
            if task is not None:
                task.name_sizes(sizes)
            running = covers.factor(start, end, BOTH, height)
            return self.conclude(lit, TRUE, running, self.factors.unshared(sizes))
        if end == start + 1 or not covers.lasting:
            return self.conclude(lit, own, covers.factor(start, end, BOTH, height), None)
        started = covers.factor(start, end, STARTED, height)
        return self.conclude(lit, own, started, covers.factor(start, end, NOT_ENDED, height))
