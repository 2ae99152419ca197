"""`disjunctive`: no duration is negative, and no two tasks overlap."""

from itertools import combinations, pairwise

from ...traces.records import Disjunctive
from .formulas import Formulas, all_of
from .resource import Resource
from .values import Values, unordered, value_of

Facts = Resource  # of capacity 1, on which every task demands 1


def formula(constraint: Disjunctive, formulas: Formulas) -> str:
    starts, durations = (
        formulas.operands(constraint.starts),
        formulas.operands(constraint.durations),
    )
    terms = [f"(>= {p} 0)" for p in durations]
    for (s, p), (t, q) in combinations(zip(starts, durations, strict=True), 2):
        exempt = "" if constraint.strict else f"(= {p} 0) (= {q} 0)"
        terms.append(f"(or {exempt} (<= (+ {s} {p}) {t}) (<= (+ {t} {q}) {s}))")
    return all_of(terms)


def violation(constraint: Disjunctive, values: Values) -> str | None:
    tasks = []
    for operand, size in zip(constraint.starts, constraint.durations, strict=True):
        start, duration = value_of(operand, values), value_of(size, values)
        if duration < 0:
            return "a duration is negative"
        if duration > 0 or constraint.strict:
            tasks.append((start, start + duration, str(operand)))
    for (start, end, name), (next_start, next_end, next_name) in pairwise(sorted(tasks)):
        if end > next_start:
            return f"{name} runs in [{start}, {end}) and {next_name} in [{next_start}, {next_end})"
    return None


def outline(constraint: Disjunctive) -> object:
    return unordered(zip(constraint.starts, constraint.durations, strict=True)), constraint.strict
