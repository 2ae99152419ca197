"""What an explanation strategy is given, and how it answers."""

from typing import Final

from mypy_extensions import i64, mypyc_attr

from ..engine.lits import FALSE, MAX_VALUE
from ..engine.propagator import Step
from .machine import Machine
from .tasks import Task, TaskSet

_FAR: Final = 3 * MAX_VALUE  # beyond every domain, and within what a literal can hold


class Pruning:
    """One use of a rule, with every task's times as the rule saw them.

    The rule found that `task` cannot start before `bound`, or that `earlier()` precedes it, or, for
    an overload, that no schedule is left. `theta` are the tasks that it had taken in, and `omega`
    those of them that it needed. For edge finding, `cluster` are those of omega that end last.
    `tasks` are all on the machine. When the rule runs backwards, so do all these times.

    A task has `p`, `est`, `lst`, `ect` and `lct`. A set has `tasks`, their least `est`, greatest
    `lst` and `lct`, and total `p`. For an overload, `task` is the last one taken in, and `bound`
    means nothing.
    """

    def __init__(self, machine: Machine) -> None:
        self.tasks: Final = machine.tasks
        self.theta: Final = TaskSet()
        self.omega: Final = TaskSet()
        self.cluster: Final = TaskSet()
        self.task = machine.tasks[0]
        self.bound: i64 = 0
        self.step = Step()
        self._machine: Final = machine

    def begin(self, task: Task, step: Step) -> None:
        self.task, self.bound, self.step = task, task.time_in(step.lit), step
        self.theta.clear()
        self.omega.clear()
        self.cluster.clear()

    def earlier(self) -> Task | None:
        """If the conclusion is an edge, the task that it puts before `task`."""
        for j in self.theta.tasks:
            if self._machine.edge(j.number, self.task.number) == self.step.lit != FALSE:
                return j
        return None

    def weaken(self) -> i64:
        """Lower `bound` to what the conflict needs, which is then all to prove, and return it."""
        self.bound = self.task.time_in(self.step.weaken())
        return self.bound

    def precedes(self, earlier: Task, later: Task) -> None:
        """Put in the reason the edge that orders two tasks."""
        self.step.reason.push(self._machine.edge(earlier.number, later.number))

    def starts_from(self, task: Task, time: i64) -> None:
        """Put in the reason that a task starts at this time or later."""
        self.step.reason.push(task.starts_from(min(max(time, -_FAR), _FAR)))

    def starts_by(self, task: Task, time: i64) -> None:
        """Put in the reason that a task starts at this time or earlier."""
        self.step.reason.push(task.starts_by(min(max(time, -_FAR), _FAR)))

    def starts_within(self, task: Task, earliest: i64, latest: i64) -> None:
        self.starts_from(task, earliest)
        self.starts_by(task, latest)


@mypyc_attr(allow_interpreted_subclasses=True)
class Strategy:
    """Turns a pruning into its reason."""

    def explain(self, pruning: Pruning) -> None:
        raise NotImplementedError


class Naive(Strategy):
    """The bounds of every task on the machine."""

    def explain(self, pruning: Pruning) -> None:
        for j in pruning.tasks:
            pruning.starts_within(j, j.est, j.lst)
