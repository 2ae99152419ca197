"""What the rules for a machine share."""

from collections.abc import Callable
from typing import Final, NamedTuple

from mypy_extensions import i64

from ..engine.lines import Lines
from ..engine.lits import Lit
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step
from .machine import Machine
from .strategy import Pruning, Strategy
from .tasks import Task


class Posting(NamedTuple):
    """All that it takes to put a rule on a machine."""

    problem: Problem
    machine: Machine
    strategy: Strategy
    cited: bytes
    subset_limit: int


class Rule(Propagator):
    """A rule on one machine, in one direction.

    As in Vilím's paper, a pruning's justification has a constant size: where the trail stood when
    the rule read its bounds, the task, and three numbers that delimit the other tasks. The sets
    are found again from those, and only if someone asks for the reason.
    """

    def __init__(self, posting: Posting) -> None:
        super().__init__(posting.problem.causes)
        self.machine: Final = posting.machine
        self.tasks: Final = posting.machine.tasks
        self.loaded_at: i64 = 0
        self._strategy: Final = posting.strategy
        self._cited: Final = posting.cited
        self._pruning: Final = Pruning(posting.machine)

    def wake_on_bounds(self, problem: Problem) -> None:
        self.dear = True
        for task in self.tasks:
            problem.wake_on(task.view, self)
            problem.wake_on(task.view ^ 1, self)

    def load(self) -> None:
        self.loaded_at = self.trail.size
        for task in self.tasks:
            task.load(self.trail)

    def conclude(self, lit: Lit, task: Task, first: i64, second: i64, third: i64) -> bool:
        """The three numbers are for `recall`."""
        if self.trail.is_true(lit):
            return True
        notes = self.trail.notes
        why = notes.size
        notes.push(self.loaded_at)
        notes.push(task.number)
        notes.push(first)
        notes.push(second)
        notes.push(third)
        return self.set(lit, why)

    def recall(self, pruning: Pruning, first: i64, second: i64, third: i64, /) -> None:
        """Fill the pruning's sets. The tasks have the times that the rule saw."""
        raise NotImplementedError

    def explain(self, step: Step) -> None:
        notes, at, pruning = self.trail.notes.items, step.why, self._pruning
        for task in self.tasks:
            task.load_before(self.trail, notes[at])
        pruning.begin(self.tasks[notes[at + 1]], step)
        self.recall(pruning, notes[at + 2], notes[at + 3], notes[at + 4])
        self._strategy.explain(pruning)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)


Kind = Callable[[Posting], Rule]


class Chosen(NamedTuple):
    """A rule that is turned on, with its strategy."""

    name: str
    kind: Kind
    directions: tuple[bool, ...]
    strategy: Strategy
    subset_limit: int
