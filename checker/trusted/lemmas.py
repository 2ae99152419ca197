"""Counting lemmas: consequences of one global constraint that z3 is slow to find by itself.

Which lemmas to state is chosen by untrusted code, so every choice must be safe. A choice whose
count does not add up, or that does not fit the constraint, yields `true`. The tests have z3
prove each lemma from the constraint's formula, for small sizes and arbitrary choices.
"""

from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive
from .formulas import Formulas, any_of, number
from .resource import Resource, Task, has_fixed_sizes, resource_of


@dataclass(frozen=True)
class Span:
    """Tasks that exclude each other stretch over at least their total duration."""

    positions: tuple[int, ...]


class Crowd(NamedTuple):
    """The tasks cannot each spend their share of time in [start, end) if that overfills it."""

    start: int
    end: int
    shares: tuple[tuple[int, int], ...]  # (position, time inside the window)


@dataclass(frozen=True)
class Pigeonhole:
    """Variables that differ pairwise cannot all lie in a set of fewer values."""

    positions: tuple[int, ...]
    values: tuple[int, ...]


CountingLemma = Span | Crowd | Pigeonhole


def lemma_term(lemma: CountingLemma, constraint: Constraint, formulas: Formulas) -> str:
    if isinstance(constraint, Disjunctive | Cumulative) and has_fixed_sizes(constraint):
        if isinstance(lemma, Span):
            return _span(lemma, resource_of(constraint), formulas)
        if isinstance(lemma, Crowd):
            return _crowd(lemma, resource_of(constraint), formulas)
    if isinstance(constraint, AllDifferent) and isinstance(lemma, Pigeonhole):
        return _pigeonhole(lemma, constraint, formulas)
    return "true"


def _span(lemma: Span, resource: Resource, formulas: Formulas) -> str:
    tasks = resource.select(lemma.positions)
    if len(tasks) < 2 or not all(resource.excludes(a, b) for a, b in combinations(tasks, 2)):
        return "true"
    if len(tasks) == 2:
        return formulas.apart(*tasks)
    first = formulas.fresh()  # the earliest of the starts can be its value
    last = f"(+ {first} {number(sum(task.duration for task in tasks))})"
    starts_by_first = any_of(f"(<= {formulas.operand(task.start)} {first})" for task in tasks)
    ends_from_last = any_of(f"(>= {formulas.end(task)} {last})" for task in tasks)
    return f"(and {starts_by_first} {ends_from_last})"


def _crowd(lemma: Crowd, resource: Resource, formulas: Formulas) -> str:
    escapes = []
    for task, earliest, latest in crowded_starts(lemma, resource):
        start = formulas.operand(task.start)
        escapes += [f"(< {start} {number(earliest)})", f"(> {start} {number(latest)})"]
    return any_of(escapes) if escapes else "true"


def crowded_starts(lemma: Crowd, resource: Resource) -> list[tuple[Task, int, int]]:
    """Tasks with ranges in which they cannot all start; none if the count falls short."""
    width = lemma.end - lemma.start
    energy = 0
    starts = []
    for position, asked in dict(lemma.shares).items():
        if 0 <= position < len(resource.tasks):
            task = resource.tasks[position]
            share = min(asked, min(task.duration, width))
            if share > 0:
                energy += share * task.demand
                starts.append((task, lemma.start + share - task.duration, lemma.end - share))
    return starts if width > 0 and energy > resource.capacity * width else []


def _pigeonhole(lemma: Pigeonhole, constraint: AllDifferent, formulas: Formulas) -> str:
    wanted = set(lemma.positions)
    terms = [formulas.operand(x) for i, x in enumerate(constraint.vars) if i in wanted]
    values = sorted(set(lemma.values))
    if not 0 < len(values) < len(terms):
        return "true"
    gaps = [(below, above) for below, above in pairwise(values) if above > below + 1]
    escapes = []
    for x in terms:
        escapes += [f"(< {x} {number(values[0])})", f"(> {x} {number(values[-1])})"]
        escapes += [f"(< {number(below)} {x} {number(above)})" for below, above in gaps]
    return any_of(escapes)
