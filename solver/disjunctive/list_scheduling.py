"""A first solution for a large shop, where propagating after each task would take too long."""

from heapq import heappop, heappush
from typing import Final

from ..engine.dispatch import Dispatch
from ..engine.lits import TRUE, at_least, at_most
from ..engine.problem import Problem
from .machine import Machine

_MANY_PAIRS: Final = 10_000


class ListScheduling(Dispatch):
    """It plans with the precedences and the machines alone. The engine then tests the plan."""

    def __init__(self, problem: Problem, machines: list[Machine]) -> None:
        super().__init__(problem)
        self._problem: Final = problem
        self._machines: Final = machines

    def plan(self) -> list[int]:
        if sum([len(m.tasks) * (len(m.tasks) - 1) // 2 for m in self._machines]) < _MANY_PAIRS:
            return []
        lits: list[int] = []
        for view, start in self._starts_in_order():
            lits += [at_least(view, start), at_most(view, start)]
        return lits

    def _starts_in_order(self) -> list[tuple[int, int]]:
        """The task that can start first does; of several, the one with the most work after it."""
        uses: dict[int, list[tuple[int, int]]] = {}
        for number, machine in enumerate(self._machines):
            for task in machine.tasks:
                uses.setdefault(task.view, []).append((number, task.p))
        successors, waiting = self._precedences()
        est: dict[int, int] = {view: self.trail.lb(view) for view in self._problem.views.values()}
        ready: list[tuple[int, int, int]] = sorted(
            [(time, self.trail.ub(view), view) for view, time in est.items() if view not in waiting]
        )
        free = [min(est.values())] * len(self._machines)
        starts = []
        while ready:
            time, lst, view = heappop(ready)
            earliest = max([time, *[free[number] for number, _ in uses.get(view, [])]])
            if earliest > time:
                heappush(ready, (earliest, lst, view))
                continue
            if time > lst:
                return []
            starts += [(view, time)] if view in uses else []
            for number, p in uses.get(view, []):
                free[number] = time + p
            for later, lag in successors.get(view, []):
                est[later] = max(est[later], time + lag)
                waiting[later] -= 1
                if waiting[later] == 0:
                    heappush(ready, (est[later], self.trail.ub(later), later))
        return starts

    def _precedences(self) -> tuple[dict[int, list[tuple[int, int]]], dict[int, int]]:
        """Each variable's successors with their least lags, and how many predecessors it has."""
        arcs = self._problem.arcs
        successors: dict[int, list[tuple[int, int]]] = {}
        counts: dict[int, int] = {}
        for arc in range(0, arcs.guards.size, 2):  # the odd ones are mirror images
            if arcs.guards.items[arc] == TRUE and arcs.weights.items[arc] <= 0:
                later = arcs.sources.items[arc]
                pair = later, -arcs.weights.items[arc]
                successors.setdefault(arcs.targets.items[arc], []).append(pair)
                counts[later] = counts.get(later, 0) + 1
        return successors, counts
