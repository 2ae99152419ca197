"""From a model to the engine's problem, refusing what the solver cannot take."""

import re

from ..traces.errors import InputError, quote
from ..traces.model import Model
from ..traces.records import Clause, Constraint, Disjunctive, Linear, Var
from .clause.post import post_clause
from .disjunctive.machine import Machine
from .disjunctive.post import post_disjunctive
from .engine.lits import MAX_VALUE
from .engine.problem import Problem
from .linear.post import post_linear
from .options import Options, chosen_rules
from .registry import BRANCHINGS, Chosen


def with_upper_bound(model: Model, most: int) -> Model:
    """The model with its objective declared to be at most this."""
    if model.objective is None:
        raise InputError("an upper bound needs a model with an objective", model.source)
    var = model.variables[model.objective.var]
    ranges = var.ranges()
    if not ranges or ranges[-1][1] <= most:
        return model
    if var.values is None:
        capped = Var(var.name, ranges[0][0], most)
    else:
        capped = Var(var.name, values=tuple(value for value in var.values if value <= most))
    return Model(
        (capped if declaration is var else declaration for declaration in model),
        source=model.source,
        lines=map(model.line_of, model),
    )


def load_problem(model: Model, options: Options) -> Problem:
    problem, rules = Problem(), chosen_rules(options)
    machines: list[Machine] = []
    for var in model.variables.values():
        try:
            _add_variable(problem, var)
        except InputError as error:
            raise model.refuse(var, f"variable {quote(var.name)}: {error.cause}") from None
    for constraint in model.constraints.values():
        try:
            _post(problem, constraint, rules, machines)
        except InputError as error:
            cause = f"constraint {quote(constraint.id)}: {error.cause}"
            raise model.refuse(constraint, cause) from None
    if model.objective is not None:
        problem.objective = problem.views[model.objective.var] ^ (model.objective.sense == "max")
    problem.guide = BRANCHINGS[options.branching](problem, machines)
    return problem


def nogood_prefix(model: Model) -> str:
    """What a number can follow to make an id that no constraint has."""
    taken = {match[1] for name in model.constraints if (match := re.fullmatch(r"(n_*)\d+", name))}
    prefix = "n"
    while prefix in taken:
        prefix += "_"
    return prefix


def _add_variable(problem: Problem, var: Var) -> None:
    ranges = var.ranges()
    problem.has_empty_domain |= not ranges
    lb, ub = (ranges[0][0], ranges[-1][1]) if ranges else (0, 0)
    if max(-lb, ub) > MAX_VALUE:
        raise InputError("its domain reaches past the solver's range, which is -10^12 to 10^12")
    view = problem.add_variable(var.name, lb, ub)
    if len(ranges) > 1:
        problem.trail.allow_only(view, list(var.values or ()))


def _post(
    problem: Problem, constraint: Constraint, rules: list[Chosen], machines: list[Machine]
) -> None:
    match constraint:
        case Linear():
            post_linear(problem, constraint)
        case Clause():
            post_clause(problem, constraint)
        case Disjunctive():
            machines.append(post_disjunctive(problem, constraint, rules))
        case _:
            raise InputError(
                f"the solver takes linear, clause and disjunctive, but not {constraint.type}"
            )
