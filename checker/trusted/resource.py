"""Disjunctive and cumulative constraints of fixed sizes, seen alike."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ...traces.records import Constraint, Cumulative, Disjunctive, Operand


class Task(NamedTuple):
    position: int
    start: Operand
    duration: int
    demand: int


class Resource:
    """A disjunctive is a resource of capacity 1 on which every task demands 1."""

    def __init__(self, constraint: Disjunctive | Cumulative) -> None:
        if isinstance(constraint, Disjunctive):
            demands, self.capacity, self.strict = [1] * len(constraint.starts), 1, constraint.strict
        else:
            demands = _integers(constraint.demands)
            (self.capacity,), self.strict = _integers([constraint.capacity]), False
        sizes = zip(constraint.starts, _integers(constraint.durations), demands, strict=True)
        self.tasks = [Task(position, *size) for position, size in enumerate(sizes)]
        self.by_start = {task.start: task for task in self.tasks}
        least = min([self.capacity, *(min(task.duration, task.demand) for task in self.tasks)])
        self.has_negative_size = least < 0

    def select(self, positions: Iterable[int]) -> list[Task]:
        """The tasks at these positions, each once, whatever the positions are."""
        wanted = set(positions)
        return [task for task in self.tasks if task.position in wanted]

    def excludes(self, a: Task, b: Task) -> bool:
        """Whether one of two different tasks must end before the other starts."""
        both_run = a.duration > 0 and b.duration > 0
        return self.strict or (both_run and a.demand + b.demand > self.capacity)


def has_fixed_sizes(constraint: Constraint) -> bool:
    """False only for a variable duration, demand or capacity."""
    if isinstance(constraint, Cumulative):
        sizes = (*constraint.durations, *constraint.demands, constraint.capacity)
    else:
        sizes = constraint.durations if isinstance(constraint, Disjunctive) else ()
    return str not in map(type, sizes)


@lru_cache(maxsize=256)
def resource_of(constraint: Disjunctive | Cumulative) -> Resource:
    return Resource(constraint)


def _integers(operands: Iterable[Operand]) -> list[int]:
    integers = []
    for operand in operands:
        if isinstance(operand, str):
            raise NotImplementedError("a variable size")
        integers.append(operand)
    return integers
