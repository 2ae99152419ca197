"""What a user's strategy for `time-table` or `all-different` is given."""

from collections.abc import Callable
from typing import NamedTuple

from ..alldifferent.strategy import Graph
from ..cumulative import profile
from ..cumulative.strategies import BigStep, Pointwise
from ..engine.domains import Domain
from ..engine.ints import Ints
from ..engine.lits import TRUE
from ..engine.problem import Problem
from ..engine.propagator import UntrueReasonError
from ..engine.terms import clamped
from .in_engine import EngineDomains
from .state import Parts, flattened
from .variables import Literal, Variable


class Task(NamedTuple):
    """As time-tabling saw it. Of a size that is a variable, it has the least."""

    number: int
    p: int
    demand: int
    est: int
    lst: int
    ect: int
    lct: int


class Stretch:
    """One use of time-tabling. The tasks `omega` are sure to run from `start` to `end`.

    They leave no room for `task`, which is pushed to `bound`; or `task` is None, and they exceed
    the `capacity` by themselves. When the rule runs backwards, so do all these times.

    `tasks` are all of the resource, each with `p`, `demand`, `est`, `lst`, `ect` and `lct`. Of a
    size that is a variable, a task has the least, and the solver adds that to the reason.
    """

    def __init__(
        self,
        tasks: list[profile.Task],
        capacity: int,
        pushed: profile.Task | None,
        times: tuple[int, int],
        sign: int,
        reason: Ints,
    ) -> None:
        self._tasks, self._sign, self._reason = tasks, sign, reason
        self._named: set[int] = set()
        self.tasks = [self._seen(number) for number, task in enumerate(tasks) if task.p]
        self.capacity = capacity
        self.start, self.end = times
        self.omega = [j for j in self.tasks if j.lst <= self.start < j.ect]
        self.task = next((j for j in self.tasks if tasks[j.number] is pushed), None)
        self.bound = self.end

    def _seen(self, number: int) -> Task:
        task = self._tasks[number]
        p = task.p
        est, lst = (task.est, task.lst) if self._sign > 0 else (-task.lst - p, -task.est - p)
        return Task(number, p, task.demand, est, lst, est + p, lst + p)

    def push_to(self, time: int) -> None:
        """Push the task only this far, which is then all to explain. The rule goes on."""
        if self.task is None or not self.task.est < time <= self.end:
            raise ValueError("push_to takes a time above the task's est, and at most the end")
        self.bound = time

    def starts_from(self, task: Task, time: int) -> None:
        """Put in the reason that a task starts at this time or later."""
        self._bound(task, time, self._sign)

    def starts_by(self, task: Task, time: int) -> None:
        """Put in the reason that a task starts at this time or earlier."""
        self._bound(task, time, -self._sign)

    def starts_within(self, task: Task, earliest: int, latest: int) -> None:
        self.starts_from(task, earliest)
        self.starts_by(task, latest)

    def _bound(self, task: Task, time: int, side: int) -> None:
        own, time = self._tasks[task.number], clamped(time if self._sign > 0 else -time - task.p)
        if task.number not in self._named:
            self._named.add(task.number)
            own.name_sizes(self._reason)
        if (lit := own.starts_from(time) if side > 0 else own.starts_by(time)) != TRUE:
            self._reason.push(lit)

    def pointwise(self) -> None:
        """Explain it as the default strategy does."""
        start, end, i = self.start, self.start + 1, self.task
        if i is not None:
            start, end = Pointwise().stretch(i.est, i.p, self.start, self.end)
            self.starts_from(i, start + 1 - i.p)
            self.push_to(end)
        for j in self.omega:
            self.starts_within(j, end - j.p, start)


class OwnStretches(BigStep):
    def __init__(self, function: Callable[[Stretch], None]) -> None:
        self.function = function

    def is_whole(self) -> bool:
        return True

    def explain(
        self,
        tasks: list[profile.Task],
        capacity: int,
        task: profile.Task | None,
        times: tuple[int, int, int],
        sign: int,
        reason: Ints,
    ) -> int:
        est, start, end = times
        stretch = Stretch(tasks, capacity, task, (start, end), sign, reason)
        if (i := stretch.task) is not None:  # it may have moved since the profile was built
            stretch.task = stretch.tasks[stretch.tasks.index(i)] = i._replace(
                est=est, ect=est + i.p
            )
        self.function(stretch)
        return stretch.bound


class HallSet:
    """Some `variables` have only these `values`, which are as many, or in a conflict one fewer.

    A strategy says why, and the solver concludes that no other variable has one of the values.
    """

    def __init__(self, variables: list[Variable], values: list[int]) -> None:
        self.variables = variables
        self.values = values
        self.literals: list[Literal] = []

    def reason(self, *literals: Parts) -> None:
        """Put these in the reason. They are written as in a propagator."""
        self.literals += flattened(literals)[0]


class OwnHallSets(Graph):
    def __init__(self, function: Callable[[HallSet], None]) -> None:
        self.function = function

    def explain_set(self, problem: Problem, hall: list[Domain], values: Ints, reason: Ints) -> None:
        domains = EngineDomains(problem)
        given = HallSet([Variable(domains, x.view) for x in hall], list(values.to_vec()))
        self.function(given)
        for literal in given.literals:
            if not literal.is_true():
                raise UntrueReasonError(f"the reason has {literal}, which was not true")
        for lit in domains.lits_of(given.literals):
            reason.push(lit)
