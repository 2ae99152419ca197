"""What literals and constraints mean, by plain integer evaluation.

This judges solutions and witnesses. It shares nothing with `formulas`, which tells z3 the same.
"""

import operator
from collections.abc import Mapping
from itertools import pairwise
from typing import Final

from ...traces.literals import Literal, parse_literal
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Disjunctive,
    Element,
    Linear,
    Maximum,
    Operand,
    Smt,
    Table,
    Times,
)
from ...traces.smt_terms import parse_formula
from .smt_meaning import formula_holds

Values = Mapping[str, int]

_COMPARE: Final = {">=": operator.ge, "<=": operator.le, "==": operator.eq, "!=": operator.ne}


def term_value(literal: Literal, values: Values) -> int:
    return values[literal.x] - (0 if literal.y is None else values[literal.y])


def holds(literal: Literal, values: Values) -> bool:
    return bool(_COMPARE[literal.op](term_value(literal, values), literal.value))


def value_of(operand: Operand, values: Values) -> int:
    return values[operand] if isinstance(operand, str) else operand


def violation(constraint: Constraint, values: Values) -> str | None:
    """How the values break the constraint, or None if they satisfy it. Raises UndecidedError."""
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
        case Table():
            row = tuple(value_of(x, values) for x in constraint.vars)
            return None if row in constraint.rows else "its values are none of its rows"
        case Element() | Times() | Maximum():
            return _function(constraint, values)
        case Smt():
            formula = parse_formula(constraint.formula, tuple(constraint.vars))
            return None if formula_holds(formula, values) else "its formula is false"
    raise NotImplementedError(constraint.type)


def _function(constraint: Element | Times | Maximum, values: Values) -> str | None:
    *arguments, result = (value_of(x, values) for x in constraint.operands())
    if isinstance(constraint, Element):
        index, *array = arguments
        if not 0 <= index < len(array):
            return f"its index is {index}, and its array has {len(array)} items"
        wanted = array[index]
    elif isinstance(constraint, Times):
        wanted = arguments[0] * arguments[1]
    elif arguments:
        wanted = max(arguments)
    else:
        return "it has no values, so none is the largest"
    return None if result == wanted else f"its result is {result}, and should be {wanted}"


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
