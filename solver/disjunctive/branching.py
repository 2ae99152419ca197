"""Vilím's two branching schemes (section 8). Both depend on the current bounds and edges alone."""

from typing import Final

from mypy_extensions import i64

from ..engine.activity import Activity
from ..engine.guide import Guide
from ..engine.lits import TRUE, Lit
from ..engine.problem import Problem
from .machine import Machine
from .tasks import Task, TaskSet


class _OnTightest(Guide):
    """Orders two tasks of the machine whose open tasks, those with an open edge, are tightest."""

    def __init__(self, problem: Problem, machines: list[Machine]) -> None:
        self._trail: Final = problem.trail
        self._machines: Final = machines

    def next_decision(self, activity: Activity) -> Lit:
        best: tuple[Machine, TaskSet] | None = None
        for machine in self._machines:
            tasks = self._open_tasks(machine)
            if tasks.tasks and (best is None or self.slack(tasks) < self.slack(best[1])):
                best = machine, tasks
        return TRUE if best is None else self.edge_among(best[0], best[1].tasks)

    def _open_tasks(self, machine: Machine) -> TaskSet:
        tasks = TaskSet()
        for i in machine.tasks:
            if any(self.is_open(machine, i, j) for j in machine.tasks):
                i.load(self._trail)
                tasks.add(i)
        return tasks

    def is_open(self, machine: Machine, i: Task, j: Task) -> bool:
        edge = machine.edge(i.number, j.number)
        return i is not j and not (self._trail.is_true(edge) or self._trail.is_false(edge))

    def slack(self, tasks: TaskSet) -> float:
        raise NotImplementedError

    def edge_among(self, machine: Machine, tasks: list[Task]) -> Lit:
        raise NotImplementedError


class FirstOnTightest(_OnTightest):
    """Tries to put first the task that can start first, one edge at a time."""

    def slack(self, tasks: TaskSet) -> float:
        return float(tasks.lct - tasks.est - tasks.p)

    def edge_among(self, machine: Machine, tasks: list[Task]) -> Lit:
        first = min(tasks, key=_earliest)
        rival = min([j for j in tasks if self.is_open(machine, first, j)], key=_earliest)
        return machine.edge(first.number, rival.number)


class LongestPair(_OnTightest):
    """Orders the two longest unordered tasks, first in the way that leaves more room."""

    def slack(self, tasks: TaskSet) -> float:
        return 1.0 - float(tasks.p) / float(tasks.lct - tasks.est)

    def edge_among(self, machine: Machine, tasks: list[Task]) -> Lit:
        i = max(tasks, key=_duration)
        j = max([j for j in tasks if self.is_open(machine, i, j)], key=_duration)
        if j.lst - i.ect < i.lst - j.ect:
            i, j = j, i
        return machine.edge(i.number, j.number)


def _earliest(task: Task) -> tuple[i64, i64]:
    return task.est, task.lst


def _duration(task: Task) -> i64:
    return task.p
