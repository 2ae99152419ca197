"""Faults that take the place of a strategy or a rule in the solver's registry."""

from collections.abc import Callable
from dataclasses import replace
from typing import Final

from ...solver import Pruning
from ...solver.disjunctive.detectable_strategies import LastCluster, LiftedWindow
from ...solver.disjunctive.rule import Rule
from ...solver.disjunctive.strategy import Strategy
from ...solver.disjunctive.tasks import Task
from ...solver.engine.problem import Problem
from ...solver.plugins import FunctionStrategy
from ...solver.registry import RULES, RuleEntry
from .fault import Fault

Explain = Callable[[Pruning], None]
Change = Callable[[RuleEntry], RuleEntry]

FAULTS: Final[list[Fault]] = []
_DETECTABLE: Final = "detectable-precedences"


class _InRegistry(Fault):
    def __init__(self, function: Explain | Change, rule: str, change: Change) -> None:
        super().__init__(function)
        self._rule = rule
        self._change = change

    def plant(self) -> None:
        RULES[self._rule] = self._change(RULES[self._rule])


def _explains(rule: str, name: str) -> Callable[[Explain], None]:
    def add(function: Explain) -> None:
        def change(entry: RuleEntry) -> RuleEntry:
            return replace(entry, strategies=entry.strategies | {name: FunctionStrategy(function)})

        FAULTS.append(_InRegistry(function, rule, change))

    return add


def _changes(rule: str) -> Callable[[Change], None]:
    return lambda function: FAULTS.append(_InRegistry(function, rule, function))


@_explains(_DETECTABLE, "last-cluster")
def lifted_window(pruning: Pruning) -> None:
    """Van Vliet's Example 5: the window is lifted, and the full conclusion kept."""
    LiftedWindow().explain(pruning)


@_explains(_DETECTABLE, "last-cluster")
def dropped_literal(pruning: Pruning) -> None:
    """The pruned task's own bound is left out, as in El Bakri's Eq. 10."""
    omega = pruning.omega
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.lst)


@_explains(_DETECTABLE, "last-cluster")
def bound_off_by_one(pruning: Pruning) -> None:
    """The pruned task's bound is lifted one step too far."""
    i, omega = pruning.task, pruning.omega
    pruning.starts_from(i, omega.lst - i.p)
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.lst)


@_explains("overload", "window")
def completion_as_start(pruning: Pruning) -> None:
    """A completion time bounds a start variable, as in El Bakri's Eq. 10."""
    for j in pruning.omega.tasks:
        pruning.starts_within(j, pruning.omega.est, pruning.omega.lct)


@_explains("overload", "window")
def wrong_duration(pruning: Pruning) -> None:
    """Another task's duration is taken from the window's end, as in Tempo's Eq. 10."""
    for j in pruning.omega.tasks:
        pruning.starts_within(j, pruning.omega.est, pruning.omega.lct - min(j.p, pruning.task.p))


@_explains("overload", "window")
def equal_energy(pruning: Pruning) -> None:
    """The window is widened until the tasks just fit."""
    omega = pruning.omega
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.est + omega.p - j.p)


@_explains(_DETECTABLE, "previously-scheduled")
def fourth_task_dropped(pruning: Pruning) -> None:
    """Only three predecessors are named. Like Vilím's weakening, it is right on small sets."""
    pruning.starts_from(pruning.task, pruning.task.est)
    for j in pruning.omega.tasks[:3]:
        pruning.starts_within(j, j.est, j.lst)


@_explains(_DETECTABLE, "previously-scheduled")
def bound_rounded_outward(pruning: Pruning) -> None:
    """A bound of the reason is rounded to an even number, which it has not reached."""
    pruning.starts_from(pruning.task, pruning.task.est)
    for j in pruning.theta.tasks:
        pruning.starts_within(j, j.est + j.est % 2, j.lst)


@_explains("overload", "naive")
def times_in_32_bits(pruning: Pruning) -> None:
    """Times wrap round at 2^31."""
    for j in pruning.tasks:
        est, lst = ((time + 2**31) % 2**32 - 2**31 for time in (j.est, j.lst))
        pruning.starts_within(j, est, lst)


@_explains("overload", "naive")
def negative_time_clamped(pruning: Pruning) -> None:
    """No task is thought to start before 0."""
    for j in pruning.tasks:
        pruning.starts_within(j, max(j.est, 0), j.lst)


_last_reason: Final[dict[Task, list[tuple[Task, int, int]]]] = {}


@_explains(_DETECTABLE, "naive")
def stale_lazy_reason(pruning: Pruning) -> None:
    """The reason of a task's last pruning is given for its next, too."""
    if pruning.task not in _last_reason:
        _last_reason.clear()
        _last_reason[pruning.task] = [(j, j.est, j.lst) for j in pruning.tasks]
    for j, est, lst in _last_reason[pruning.task]:
        pruning.starts_within(j, est, lst)


@_explains(_DETECTABLE, "last-cluster")
def crash_on_tie(pruning: Pruning) -> None:
    """Predecessors are looked up by their latest start, which two may share."""
    by_lst = {j.lst: j for j in pruning.omega.tasks}
    for j in pruning.omega.tasks:
        by_lst.pop(j.lst)
    LastCluster().explain(pruning)


@_explains("overload", "window")
def endless_loop(pruning: Pruning) -> None:
    """The window is widened two steps at a time, until it only just overflows."""
    omega = pruning.omega
    end = omega.lct
    while omega.est + omega.p != end + 1:
        end += 2
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, end - j.p)


@_changes(_DETECTABLE)
def no_mirror(entry: RuleEntry) -> RuleEntry:
    """The rule never runs backwards, so it prunes too little."""
    return replace(entry, directions=(False,))


@_changes("overload")
def overload_too_eager(entry: RuleEntry) -> RuleEntry:
    """The rule takes the first task for one step longer than it is."""

    def make(problem: Problem, tasks: list[Task], strategy: Strategy, cited: bytes) -> Rule:
        longer = Task(0, tasks[0].view, tasks[0].p + 1, False)
        return entry.kind(problem, [longer, *tasks[1:]], strategy, cited)

    return replace(entry, kind=make)
