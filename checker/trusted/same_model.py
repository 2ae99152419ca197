"""For --model: whether a trace is about the model that the user means."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from ...traces.literals import parse_literal
from ...traces.model import Model
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Declaration,
    Disjunctive,
    Linear,
    Maximum,
    Smt,
    Table,
    Times,
    Var,
)
from ...traces.smt_terms import parse_formula
from ..findings import Findings
from .claims import Claims, outside_domains

Mismatch = tuple[Declaration | None, str]
"""The trace's declaration that is at fault, if there is one, and what is wrong."""


def mismatches(traced: Model, given: Model) -> Iterator[Mismatch]:
    """Every difference, but for a cap on the objective, which `capped_objective` finds."""
    for name, var in traced.variables.items():
        if name not in given.variables:
            yield var, f"the given model has no variable {name}"
        elif (lost := _lost_value(_uncapped(traced, given, name), var)) is not None:
            yield var, f"the trace's domain of {name} lacks the value {lost}"
    traced_forms = {_form(c): c for c in traced.constraints.values()}
    given_forms = {_form(c): c for c in given.constraints.values()}
    for form, constraint in traced_forms.items():
        if form not in given_forms:
            namesake = constraint.id in given.constraints
            how = "differs from its namesake in" if namesake else "is like none of"
            yield constraint, f"the constraint {constraint.id} {how} the given model"
    if traced.objective != given.objective:
        yield traced.objective, "the objective is not that of the given model"
    for name in given.variables:
        if name not in traced.variables:
            yield None, f"the trace lacks the variable {name}"
    for form, constraint in given_forms.items():
        if form not in traced_forms:
            yield None, f"the trace lacks the given model's constraint {constraint.id}"


def capped_objective(traced: Model, given: Model) -> Var | None:
    """The objective of two matching models, if the trace leaves out its worst values."""
    if given.objective is None:
        return None
    var = traced.variables[given.objective.var]
    return None if _lost_value(given.variables[var.name].ranges(), var) is None else var


def _uncapped(traced: Model, given: Model, name: str) -> list[tuple[int, int]]:
    """The given domain; for the objective, without the values worse than all the trace allows."""
    ranges = given.variables[name].ranges()
    if given.objective is None or given.objective.var != name:
        return ranges
    allowed = traced.variables[name].ranges()
    if not allowed:
        return []
    if given.objective.sense == "min":
        return [(lo, min(hi, allowed[-1][1])) for lo, hi in ranges if lo <= allowed[-1][1]]
    return [(max(lo, allowed[0][0]), hi) for lo, hi in ranges if hi >= allowed[0][0]]


def _lost_value(wanted: list[tuple[int, int]], var: Var) -> int | None:
    """A wanted value that the variable's domain lacks."""
    ranges = var.ranges()
    for lo, hi in wanted:
        index = bisect_right(ranges, lo, key=lambda pair: pair[0]) - 1
        if index < 0 or ranges[index][1] < lo:
            return lo
        if ranges[index][1] < hi:
            return ranges[index][1] + 1
    return None


def _form(constraint: Constraint) -> object:
    """A constraint without its id, the order of its parts, and the spelling of its literals."""
    match constraint:
        case Linear(vars=operands, coefs=coefs, op=op, rhs=rhs, guard=guard):
            condition = None if guard is None else parse_literal(guard).canonical()
            parts: object = _unordered(zip(operands, coefs, strict=True)), op, rhs, condition
        case Clause(lits=literals):
            parts = frozenset(parse_literal(text).canonical() for text in literals)
        case AllDifferent(vars=operands):
            parts = _unordered(operands)
        case Disjunctive(starts=starts, durations=durations, strict=strict):
            parts = _unordered(zip(starts, durations, strict=True)), strict
        case Cumulative(starts=starts, durations=durations, demands=demands, capacity=capacity):
            parts = _unordered(zip(starts, durations, demands, strict=True)), capacity
        case Table(vars=operands, rows=rows):
            parts = operands, frozenset(rows)
        case Times(x=x, y=y, result=result):
            parts = _unordered((x, y)), result
        case Maximum(vars=operands, result=result):
            parts = frozenset(operands), result
        case Smt(vars=names, formula=formula):
            parts = parse_formula(formula, tuple(names))
        case _:
            parts = replace(constraint, id="")
    return constraint.type, parts


def _unordered(items: Iterable[object]) -> tuple[object, ...]:
    return tuple(sorted(items, key=repr))


def compare_models(traced: Model, given: Model, findings: Findings) -> bool:
    """Whether the two match. If not, that is one failure, at the first difference."""
    differences = list(mismatches(traced, given))
    if differences:
        declaration, message = differences[0]
        if len(differences) > 1:
            message += f" (the first of {len(differences):,} differences"
            sizes = len(traced.variables), len(given.variables)
            differ = f"; the trace has {sizes[0]:,} variables, and the given model {sizes[1]:,})"
            message += ")" if sizes[0] == sizes[1] else differ
        findings.fail((declaration and traced.line_of(declaration)) or 1, "model", message)
    return not differences


def compare_outcome(traced: Model, given: Model, claims: Claims, findings: Findings) -> None:
    """Wider domains or a capped objective are harmless only with a solution of the given model."""
    if claims.solution is not None:
        # An optimum or a bound is only about the range that is assumed for a `var int`.
        free = set(() if given.objective else given.unbounded)
        fault = outside_domains(given, {x: v for x, v in claims.solution.items() if x not in free})
        if fault is not None and outside_domains(traced, claims.solution) is None:
            findings.fail(claims.solution_line, "model", f"in the given model, {fault}")
    elif (objective := capped_objective(traced, given)) is not None:
        message = (
            f"the trace narrows the objective {objective.name} and has no solution, so its claim "
            "is about the narrower model only; without --model, that claim is checked"
        )
        findings.fail(traced.line_of(objective) or 1, "model", message)
