"""Each propagator's rule as its definition states it, with no thought for speed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Final, NamedTuple

from ...traces.records import Disjunctive, Linear

Bounds = dict[str, tuple[int, int]]


class Task(NamedTuple):
    est: int
    lct: int
    p: int


Rule = Callable[[Task, Sequence[Task]], int]
"""From a task and the others, its earliest start. Past its latest start, that is a failure."""


def _subsets(tasks: Sequence[Task]) -> Iterator[tuple[Task, ...]]:
    for size in range(1, len(tasks) + 1):
        yield from combinations(tasks, size)


def _ect(tasks: Sequence[Task]) -> int:
    return min(j.est for j in tasks) + sum(j.p for j in tasks)


def overload(i: Task, others: Sequence[Task]) -> int:
    inside = [j for j in others if j.lct <= i.lct]
    overloaded = any(_ect([i, *omega]) > i.lct for omega in _subsets(inside))
    return i.lct if overloaded else i.est


def detectable_precedences(i: Task, others: Sequence[Task]) -> int:
    before = [j for j in others if j.lct - j.p < i.est + i.p]
    return max(map(_ect, _subsets(before)), default=i.est)


RULES: Final[dict[str, Rule]] = {
    "overload": overload,
    "detectable-precedences": detectable_precedences,
}


def rule_fixpoint(bounds: Bounds, machine: Disjunctive, rule: str) -> Bounds | None:
    """Apply a rule in both directions until nothing moves. No start may stand twice."""
    pairs = zip(machine.starts, map(int, machine.durations), strict=True)
    tasks = {
        x: Task(bounds[x][0], bounds[x][1] + p, p) for x, p in pairs if p and isinstance(x, str)
    }
    before = None
    while tasks != before:
        before = dict(tasks)
        for _ in ("forwards", "backwards"):
            for name, i in tasks.items():
                est = RULES[rule](i, [j for other, j in tasks.items() if other != name])
                if est + i.p > i.lct:
                    return None
                tasks[name] = i._replace(est=max(est, i.est))
            tasks = {name: Task(-i.lct, -i.est, i.p) for name, i in tasks.items()}
    return bounds | {name: (i.est, i.lct - i.p) for name, i in tasks.items()}


def linear_fixpoint(bounds: Bounds, linear: Linear) -> Bounds | None:
    """For `<=` with no guard: keep the values that fit when all other terms are at their least."""
    coefs = dict.fromkeys(linear.names(), 0)
    slack = linear.rhs
    for x, c in zip(linear.vars, linear.coefs, strict=True):
        if isinstance(x, str):
            coefs[x] += c
        else:
            slack -= c * x
    slack -= sum(min(c * bounds[x][0], c * bounds[x][1]) for x, c in coefs.items())
    if slack < 0:
        return None
    narrowed = dict(bounds)
    for x, c in coefs.items():
        lb, ub = bounds[x]
        if c:
            narrowed[x] = (
                (lb, min(ub, lb + slack // c)) if c > 0 else (max(lb, ub - slack // -c), ub)
            )
    return narrowed
