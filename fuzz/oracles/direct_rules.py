"""Each propagator's rule as its definition states it, with no thought for speed."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import combinations
from typing import Final, NamedTuple

from ...traces.records import AllDifferent, Cumulative, Disjunctive, Linear

Bounds = dict[str, tuple[int, int]]
Edges = set[tuple[str, str]]


class Task(NamedTuple):
    name: str
    est: int
    lct: int
    p: int
    after: frozenset[str]  # the tasks that edges put before it

    def starting_from(self, times: Collection[int]) -> "Task":
        return self._replace(est=max([self.est, *times]))

    def following(self, names: Collection[str]) -> "Task":
        return self._replace(after=self.after.union(names))


Rule = Callable[[Task, Sequence[Task]], Task]
"""From a task and the others, that task narrowed. A window that is too short is a failure."""


def _subsets(tasks: Sequence[Task]) -> Iterator[tuple[Task, ...]]:
    for size in range(1, len(tasks) + 1):
        yield from combinations(tasks, size)


def _ect(tasks: Sequence[Task]) -> int:
    return min(j.est for j in tasks) + sum(j.p for j in tasks)


def _lct(tasks: Sequence[Task]) -> int:
    return max(j.lct for j in tasks)


def _cannot_end_by(time: int, i: Task, others: Sequence[Task]) -> bool:
    inside = [j for j in others if j.lct <= time]
    return any(_ect([i, *omega]) > time for omega in _subsets(inside))


def overload(i: Task, others: Sequence[Task]) -> Task:
    return i.starting_from([i.lct] if _cannot_end_by(i.lct, i, others) else [])


def detectable_precedences(i: Task, others: Sequence[Task]) -> Task:
    before = [j for j in others if j.lct - j.p < i.est + i.p]
    return i.starting_from([_ect(omega) for omega in _subsets(before)])


def edge_finding(i: Task, others: Sequence[Task]) -> Task:
    before = [omega for omega in _subsets(others) if _ect([i, *omega]) > _lct(omega)]
    parts = {part for omega in before for part in _subsets(omega)}
    return i.starting_from([_ect(part) for part in parts])


def edge_finding_on_edges(i: Task, others: Sequence[Task]) -> Task:
    ends = [j.lct for j in others if _cannot_end_by(j.lct, i, others)]
    return i.following([j.name for j in others if ends and j.lct <= max(ends)])


def not_first(i: Task, others: Sequence[Task]) -> Task:
    crowded = [
        omega for omega in _subsets(others) if _lct(omega) - i.est < sum(j.p for j in omega) + i.p
    ]
    return i.starting_from([min(j.est + j.p for j in omega) for omega in crowded])


def transitivity(i: Task, others: Sequence[Task]) -> Task:
    return i.following([name for j in others if j.name in i.after for name in j.after])


def precedence_bounds(i: Task, others: Sequence[Task]) -> Task:
    before = [j for j in others if j.name in i.after]
    return i.starting_from([_ect(omega) for omega in _subsets(before)])


def _pairs(i: Task, others: Sequence[Task]) -> Task:
    """What the edges do with no rule."""
    i = i.following([j.name for j in others if j.lct - j.p < i.est + i.p])
    return i.starting_from([j.est + j.p for j in others if j.name in i.after])


ON_BOUNDS: Final[dict[str, Rule]] = {
    "overload": overload,
    "detectable-precedences": detectable_precedences,
    "edge-finding": edge_finding,
    "not-first-not-last": not_first,
}
ON_EDGES: Final[dict[str, Rule]] = {
    "edge-finding=edges": edge_finding_on_edges,
    "transitivity": transitivity,
    "precedence-bounds": precedence_bounds,
}


def rule_fixpoint(
    bounds: Bounds, machine: Disjunctive, rule: str, given: Edges
) -> tuple[Bounds, Edges] | None:
    """Apply a rule in both directions until nothing moves. No start may stand twice."""
    tasks = [
        Task(x, bounds[x][0], bounds[x][1] + p, p, frozenset(a for a, b in given if b == x))
        for x, p in zip(machine.starts, map(int, machine.durations), strict=True)
        if p and isinstance(x, str)
    ]
    rules = [ON_BOUNDS[rule]] if rule in ON_BOUNDS else [_pairs, ON_EDGES[rule]]
    before = None
    while tasks != before:
        before = list(tasks)
        for _ in ("forwards", "backwards"):
            for index in range(len(tasks)):
                others = tasks[:index] + tasks[index + 1 :]
                for apply in rules:
                    i = tasks[index] = apply(tasks[index], others)
                    if i.est + i.p > i.lct:
                        return None
            tasks = _mirrored(tasks)
    narrowed = bounds | {i.name: (i.est, i.lct - i.p) for i in tasks}
    return narrowed, {(name, i.name) for i in tasks for name in i.after}


def _mirrored(tasks: list[Task]) -> list[Task]:
    return [
        Task(i.name, -i.lct, -i.est, i.p, frozenset(j.name for j in tasks if i.name in j.after))
        for i in tasks
    ]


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


def time_table_fixpoint(bounds: Bounds, resource: Cumulative) -> Bounds | None:
    """Keep the first and last start at which a task fits beside the others' compulsory parts."""
    sizes = zip(map(int, resource.durations), map(int, resource.demands), strict=True)
    tasks = dict(zip(map(str, resource.starts), sizes, strict=True))

    def fits(x: str, start: int) -> bool:
        return all(
            sum(
                demand
                for y, (p, demand) in tasks.items()
                if y == x or bounds[y][1] <= time < bounds[y][0] + p
            )
            <= int(resource.capacity)
            for time in range(start, start + tasks[x][0])
        )

    before = None
    while bounds != before:
        before = dict(bounds)
        for x, (lb, ub) in before.items():
            first = next((start for start in range(lb, ub + 1) if fits(x, start)), None)
            if first is None:
                return None
            last = next(start for start in range(ub, lb - 1, -1) if fits(x, start))
            bounds = bounds | {x: (first, last)}
    return bounds


def supported_values(
    domains: dict[str, list[int]], constraint: AllDifferent
) -> dict[str, list[int]] | None:
    """The values that some solution uses, by trying to complete each."""
    choices = [domains[x] if isinstance(x, str) else [x] for x in constraint.vars]

    def can_differ(rest: list[list[int]], used: frozenset[int]) -> bool:
        return not rest or any(can_differ(rest[1:], used | {v}) for v in rest[0] if v not in used)

    if not can_differ(sorted(choices, key=len), frozenset()):
        return None
    supported = {}
    for position, x in enumerate(constraint.vars):
        others = sorted(choices[:position] + choices[position + 1 :], key=len)
        if isinstance(x, str):
            supported[x] = [v for v in domains[x] if can_differ(others, frozenset([v]))]
    return supported
