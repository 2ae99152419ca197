"""Energetic reasoning for `cumulative` (Erschler and Lopez, 1990)."""

from collections.abc import Iterator
from typing import NamedTuple

from lcgcheck.solver import Arguments, Literal, State, Variable, propagator


class Task(NamedTuple):
    start: Variable
    p: int
    demand: int


def least_inside(task: Task, a: int, b: int) -> int:
    """How long a task runs within [a, b), wherever it starts."""
    return max(0, min(task.p, b - a, task.start.lb + task.p - a, b - task.start.ub))


def staying(tasks: list[Task], a: int, b: int) -> Iterator[Literal]:
    """The weakest bounds that keep that much of each task there."""
    for task in tasks:
        if inside := least_inside(task, a, b):
            yield task.start >= a + inside - task.p
            yield task.start <= b - inside


def push(tasks: list[Task], capacity: int, a: int, b: int, state: State) -> None:
    energies = [task.demand * least_inside(task, a, b) for task in tasks]
    slack = capacity * (b - a) - sum(energies)
    if slack < 0:
        state.fail(staying(tasks, a, b))
    for i, (start, p, demand) in enumerate(tasks):
        room = (slack + energies[i]) // demand  # how long task i may run within [a, b)
        if min(p, b - a, start.lb + p - a) > room:
            others = staying(tasks[:i] + tasks[i + 1 :], a, b)
            state.prune(start >= b - room, [start >= a + room - p, others])


@propagator("cumulative", fixed=["durations", "demands", "capacity"])
def energetic(c: Arguments, state: State) -> None:
    if min([c.capacity, *c.durations, *c.demands]) < 0:
        state.fail([])
    tasks = [task for task in map(Task, c.starts, c.durations, c.demands) if task.p and task.demand]
    mirrored = [Task(-start - p, p, demand) for start, p, demand in tasks]
    for side in (tasks, mirrored):
        for a in {time for task in side for time in (task.start.lb, task.start.ub)}:
            for b in {time + task.p for task in side for time in (task.start.lb, task.start.ub)}:
                if a < b:
                    push(side, c.capacity, a, b, state)
