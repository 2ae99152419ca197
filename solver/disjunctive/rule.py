"""What the rules for a machine share."""

from typing import Final

from mypy_extensions import i64

from ..engine.lines import Lines
from ..engine.lits import Lit
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step
from .strategy import Pruning, Strategy
from .tasks import Task


class Rule(Propagator):
    """A rule on one machine, in one direction.

    A pruning is justified by four integers: the size of the trail when the rule read its bounds,
    a task, and the earliest start and a latest time of the tasks that were needed. From those the
    sets are found again, and only if someone asks for the reason.
    """

    def __init__(
        self, problem: Problem, tasks: list[Task], strategy: Strategy, cited: bytes
    ) -> None:
        super().__init__(problem.causes)
        self.dear = True
        self.tasks: Final = tasks
        self._strategy: Final = strategy
        self._cited: Final = cited
        self._pruning: Final = Pruning(tasks)
        self._loaded_at: i64 = 0
        for task in tasks:
            problem.wake_on(task.view, self)
            problem.wake_on(task.view ^ 1, self)

    def load(self) -> None:
        self._loaded_at = self.trail.size
        for task in self.tasks:
            task.load(self.trail)

    def conclude(self, lit: Lit, task: Task, est: i64, limit: i64) -> bool:
        notes = self.trail.notes
        why = notes.size
        notes.push(self._loaded_at)
        notes.push(task.number)
        notes.push(est)
        notes.push(limit)
        return self.set(lit, why)

    def in_theta(self, other: Task, task: Task, limit: i64) -> bool:
        """Whether the rule had taken in `other` when it concluded on `task` with this limit."""
        raise NotImplementedError

    def explain(self, step: Step) -> None:
        notes, pruning = self.trail.notes, self._pruning
        loaded_at, task = notes.items[step.why], self.tasks[notes.items[step.why + 1]]
        est, limit = notes.items[step.why + 2], notes.items[step.why + 3]
        pruning.theta.clear()
        pruning.omega.clear()
        for other in self.tasks:
            other.load_before(self.trail, loaded_at)
            if self.in_theta(other, task, limit):
                pruning.theta.add(other)
                if other.est >= est:
                    pruning.omega.add(other)
        pruning.task, pruning.bound, pruning.step = task, task.time_in(step.lit), step
        self._strategy.explain(pruning)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
