"""`cumulative`: no size is negative, and the running tasks never demand more than the capacity."""

from ...traces.records import Cumulative
from .formulas import Formulas, all_of, sum_of
from .resource import Resource
from .values import Values, unordered, value_of, values_of

Facts = Resource


def formula(constraint: Cumulative, formulas: Formulas) -> str:
    starts, durations = (
        formulas.operands(constraint.starts),
        formulas.operands(constraint.durations),
    )
    demands, capacity = formulas.operands(constraint.demands), formulas.operand(constraint.capacity)
    return fitting(starts, durations, demands, capacity)


def fitting(starts: list[str], durations: list[str], demands: list[str], capacity: str) -> str:
    """The load rises only when a task starts, so those are the times to look at."""
    terms = [f"(>= {size} 0)" for size in (*durations, *demands, capacity)]
    tasks = [
        (s, p, r) for s, p, r in zip(starts, durations, demands, strict=True) if "0" not in (p, r)
    ]
    for now, _, _ in tasks:
        loads = [f"(ite (and (<= {s} {now}) (< {now} (+ {s} {p}))) {r} 0)" for s, p, r in tasks]
        terms.append(f"(<= {sum_of(loads)} {capacity})")
    return all_of(terms)


def violation(constraint: Cumulative, values: Values) -> str | None:
    capacity = value_of(constraint.capacity, values)
    if capacity < 0:
        return "the capacity is negative"
    changes: dict[int, int] = {}
    for task in zip(constraint.starts, constraint.durations, constraint.demands, strict=True):
        start, duration, demand = values_of(task, values)
        if duration < 0 or demand < 0:
            return "a duration or a demand is negative"
        changes[start] = changes.get(start, 0) + demand
        changes[start + duration] = changes.get(start + duration, 0) - demand
    load = 0
    for time in sorted(changes):
        load += changes[time]
        if load > capacity:
            return f"at time {time} the tasks demand {load} of a capacity of {capacity}"
    return None


def outline(constraint: Cumulative) -> object:
    tasks = zip(constraint.starts, constraint.durations, constraint.demands, strict=True)
    return unordered(tasks), constraint.capacity
