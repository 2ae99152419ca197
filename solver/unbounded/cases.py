"""A sum or a clause, as cases of which one must hold."""

from typing import NamedTuple

from ...traces.literals import Literal, parse_literal
from ...traces.records import Clause, Constraint, Linear


class Row(NamedTuple):
    """The sum of the terms is at most `rhs`. No coefficient is 0."""

    terms: dict[str, int]
    rhs: int


Case = list[Row]  # all of them hold


def cases_of(constraint: Constraint) -> list[Case] | None:
    """None for a global constraint."""
    if isinstance(constraint, Clause):
        return [case for text in constraint.lits for case in _of_literal(parse_literal(text))]
    if not isinstance(constraint, Linear):
        return None
    terms: dict[str, int] = {}
    rhs = constraint.rhs
    for operand, coef in zip(constraint.vars, constraint.coefs, strict=True):
        if isinstance(operand, str):
            terms[operand] = terms.get(operand, 0) + coef
        else:
            rhs -= coef * operand
    body = compared({name: coef for name, coef in terms.items() if coef}, constraint.op, rhs)
    if constraint.guard is None:
        return body
    guard = parse_literal(constraint.guard)
    return _of_literal(guard.negation()) + [g + case for g in _of_literal(guard) for case in body]


def compared(terms: dict[str, int], op: str, rhs: int) -> list[Case]:
    negated = {name: -coef for name, coef in terms.items()}
    if op == "!=":
        return [[Row(terms, rhs - 1)], [Row(negated, -rhs - 1)]]
    at_most, at_least = Row(terms, rhs), Row(negated, -rhs)
    return [{"<=": [at_most], ">=": [at_least], "==": [at_most, at_least]}[op]]


def _of_literal(literal: Literal) -> list[Case]:
    return compared(dict(zip(literal.names, (1, -1), strict=False)), literal.op, literal.value)
