"""From a `cumulative` record to the engine."""

from collections.abc import Iterable

from ...traces.errors import InputError
from ...traces.records import Cumulative, Operand
from ..engine.lines import citation
from ..engine.lits import MAX_VALUE
from ..engine.problem import Problem
from .profile import Task
from .strategies import BigStep
from .time_table import TimeTable


def post_cumulative(problem: Problem, constraint: Cumulative, strategy: BigStep) -> None:
    durations, demands = _integers(constraint.durations), _integers(constraint.demands)
    (capacity,) = _integers([constraint.capacity])
    cited = citation("time-table", constraint.id)
    tasks = [t for t in zip(constraint.starts, durations, demands, strict=True) if t[1] and t[2]]
    if min([capacity, *durations, *demands]) < 0 or any(r > capacity for _, _, r in tasks):
        problem.add_clause([], cited)
    elif sum([r for _, _, r in tasks]) > capacity:
        TimeTable(problem, [_task(problem, *task) for task in tasks], capacity, strategy, cited)


def _task(problem: Problem, start: Operand, p: int, demand: int) -> Task:
    view, offset = (problem.views[start], 0) if isinstance(start, str) else (0, start)
    if max(abs(offset), p, demand) > MAX_VALUE:
        raise InputError(
            "a start, duration or demand is past 10^12, the most that the solver takes"
        )
    return Task(view, offset, p, demand)


def _integers(operands: Iterable[Operand]) -> list[int]:
    integers = []
    for operand in operands:
        if isinstance(operand, str):
            raise InputError(
                "the solver does not support variable durations, demands or capacities"
            )
        integers.append(operand)
    return integers
