"""What literals and constraints mean, by plain integer evaluation.

This judges solutions and witnesses. It shares nothing with `formulas`, which tells z3 the same.
"""

import operator
from collections.abc import Mapping
from itertools import pairwise
from typing import Final

from ...traces.literals import Literal, parse_literal
from ...traces.model import Model
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Disjunctive,
    Linear,
    Operand,
)

Values = Mapping[str, int]

_COMPARE: Final = {">=": operator.ge, "<=": operator.le, "==": operator.eq, "!=": operator.ne}


def require_supported(model: Model) -> None:
    """Refuse a model with a constraint that this module and `formulas` give no meaning."""
    for constraint in model.constraints.values():
        match constraint:
            case Linear() | Clause() | AllDifferent():
                continue
            case Disjunctive():
                sizes = constraint.durations
            case Cumulative():
                sizes = (*constraint.durations, *constraint.demands, constraint.capacity)
            case _:
                cause = f"the checker does not support '{constraint.type}' constraints"
                raise model.refuse(constraint, cause)
        if any(isinstance(size, str) for size in sizes):
            cause = "the checker does not support a variable duration, demand or capacity"
            raise model.refuse(constraint, cause)


def term_value(literal: Literal, values: Values) -> int:
    return values[literal.x] - (0 if literal.y is None else values[literal.y])


def holds(literal: Literal, values: Values) -> bool:
    return bool(_COMPARE[literal.op](term_value(literal, values), literal.value))


def value_of(operand: Operand, values: Values) -> int:
    return values[operand] if isinstance(operand, str) else operand


def violation(constraint: Constraint, values: Values) -> str | None:
    """How the values break the constraint, or None if they satisfy it."""
    match constraint:
        case Linear():
            return _linear(constraint, values)
        case Clause():
            satisfied = any(holds(parse_literal(text), values) for text in constraint.lits)
            return None if satisfied else "none of its literals is true"
        case AllDifferent():
            return _all_different(constraint, values)
        case Disjunctive():
            return _disjunctive(constraint, values)
        case Cumulative():
            return _cumulative(constraint, values)
    raise NotImplementedError(constraint.type)


def _linear(linear: Linear, values: Values) -> str | None:
    if linear.guard is not None and not holds(parse_literal(linear.guard), values):
        return None
    total = sum(c * value_of(x, values) for c, x in zip(linear.coefs, linear.vars, strict=True))
    if _COMPARE[linear.op](total, linear.rhs):
        return None
    return f"its sum is {total}, which is not {linear.op} {linear.rhs}"


def _all_different(constraint: AllDifferent, values: Values) -> str | None:
    taken: dict[int, Operand] = {}
    for operand in constraint.vars:
        value = value_of(operand, values)
        if value in taken:
            return f"{taken[value]} and {operand} are both {value}"
        taken[value] = operand
    return None


def _disjunctive(constraint: Disjunctive, values: Values) -> str | None:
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


def _cumulative(constraint: Cumulative, values: Values) -> str | None:
    capacity = value_of(constraint.capacity, values)
    if capacity < 0:
        return "the capacity is negative"
    changes: dict[int, int] = {}
    for task in zip(constraint.starts, constraint.durations, constraint.demands, strict=True):
        start, duration, demand = (value_of(operand, values) for operand in task)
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
