"""What the profile says of variable sizes, of presence, and of the capacity.

Each reason is about one time point.
"""

from typing import Final

from mypy_extensions import i64

from ..engine.eager import Eager
from ..engine.ints import Ints
from ..engine.lits import TRUE, negate
from ..engine.problem import Problem
from ..engine.terms import Term
from .profile import FlexibleTask, Profile, Task, watch_tasks


class Sizes(Eager):
    def __init__(self, problem: Problem, tasks: list[Task], capacity: Term, cited: bytes) -> None:
        super().__init__(problem.causes, cited)
        self._tasks: Final = tasks
        self._flexible: Final = [task for task in tasks if isinstance(task, FlexibleTask)]
        self._capacity: Final = capacity
        self._profile: Final = Profile()
        self._sizes: Final = Ints()
        watch_tasks(problem, tasks, capacity, self)

    def propagate(self) -> bool:
        profile = self._profile
        profile.build(self._tasks, self.trail)
        if profile.times.size == 0:
            return True
        peak = profile.heights.items[profile.peak]
        if peak > self._capacity.lb():
            self._because_running(profile.times.items[profile.peak], None)
            if not self.infer(self._capacity.at_least(peak)):
                return False
        for task in self._flexible:
            tight = peak + task.height.ub() > self._capacity.ub()
            if tight and not self.trail.is_false(task.present) and not self._limit(task):
                return False
        return True

    def _limit(self, task: FlexibleTask) -> bool:
        """By each rectangle at which the task will have started, and may be running."""
        times, heights = self._profile.times, self._profile.heights
        for rectangle in range(max(times.place_of(task.lst + 1) - 1, 0), times.size - 1):
            time = max(times.items[rectangle], task.lst)
            if time >= task.est + task.duration.ub():
                break
            others = heights.items[rectangle] - (task.demand if task.runs_at(time) else 0)
            room = self._capacity.ub() - others
            if 0 <= room < task.height.ub() and not self._limit_at(task, time, others):
                return False
        return True

    def _limit_at(self, task: FlexibleTask, time: i64, others: i64) -> bool:
        """It cannot be present, long enough and too high at once. If two hold, deny the third."""
        most = self._capacity.ub()
        long, high = (
            task.duration.at_least(time - task.est + 1),
            task.height.at_least(most - others + 1),
        )
        denied = TRUE
        for lit in (task.present, long, high):
            if not self.trail.is_true(lit):
                if denied != TRUE or self.trail.is_false(lit):
                    return True
                denied = lit
        for lit in (task.present, long, high):
            if lit != denied:
                self.because(lit)
        self.because(task.starts_from(task.est))
        self.because(task.starts_by(time))
        self.because(self._capacity.at_most(most))
        self._because_running(time, task)
        return self.infer(negate(denied))

    def _because_running(self, time: i64, besides: Task | None) -> None:
        self._sizes.size = 0
        for task in self._tasks:
            if task is not besides and task.runs_at(time):
                self.because(task.starts_by(time))
                self.because(task.starts_from(time + 1 - task.p))
                task.name_sizes(self._sizes)
        for index in range(self._sizes.size):
            self.because(self._sizes.items[index])
