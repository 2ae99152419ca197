"""From a model to the engine's problem, refusing what the solver cannot take."""

from copy import copy

from ..traces.errors import InputError, quote
from ..traces.model import Model
from ..traces.records import AllDifferent, Clause, Constraint, Cumulative, Disjunctive, Linear, Var
from .alldifferent.post import post_all_different
from .clause.post import post_clause
from .cumulative.post import post_cumulative
from .disjunctive.machine import Machine
from .disjunctive.post import post_disjunctive
from .engine.lits import MAX_VALUE
from .engine.problem import Problem
from .linear.post import post_linear
from .options import Options, chosen_rules, strategies_of
from .registry import ALL_DIFFERENT, BRANCHINGS, TIME_TABLE
from .room import require_room_for_pairs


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
    narrower = copy(model)
    narrower.variables = model.variables | {var.name: capped}
    narrower.description = ", ".join(
        filter(None, (model.description, f"with {var.name} <= {most}"))
    )
    return narrower


def load_problem(model: Model, options: Options) -> Problem:
    require_room_for_pairs(model)
    poster = _Poster(options)
    problem = poster.problem
    for var in model.variables.values():
        try:
            _add_variable(problem, var)
        except InputError as error:
            raise model.refuse(var, f"variable {quote(var.name)}: {error.cause}") from None
    for constraint in model.constraints.values():
        try:
            poster.post(constraint)
        except InputError as error:
            cause = f"constraint {quote(constraint.id)}: {error.cause}"
            raise model.refuse(constraint, cause) from None
    if model.objective is not None:
        problem.objective = problem.views[model.objective.var] ^ (model.objective.sense == "max")
    problem.guide = BRANCHINGS[options.branching](problem, poster.machines)
    return problem


def _add_variable(problem: Problem, var: Var) -> None:
    ranges = var.ranges()
    problem.has_empty_domain |= not ranges
    lb, ub = (ranges[0][0], ranges[-1][1]) if ranges else (0, 0)
    if max(-lb, ub) > MAX_VALUE:
        raise InputError("its domain reaches past the solver's range, which is -10^12 to 10^12")
    view = problem.add_variable(var.name, lb, ub)
    if len(ranges) > 1:
        problem.trail.allow_only(view, list(var.values or ()))


class _Poster:
    def __init__(self, options: Options) -> None:
        self.problem = Problem(options.factorise)
        self.machines: list[Machine] = []
        self._rules = chosen_rules(options)
        self._strategies = strategies_of(options)

    def post(self, constraint: Constraint) -> None:
        problem = self.problem
        match constraint:
            case Linear():
                post_linear(problem, constraint)
            case Clause():
                post_clause(problem, constraint)
            case Disjunctive():
                self.machines.append(post_disjunctive(problem, constraint, self._rules))
            case Cumulative():
                name = self._strategies["time-table"]
                post_cumulative(problem, constraint, TIME_TABLE.strategies[name])
            case AllDifferent():
                name = self._strategies["all-different"]
                post_all_different(problem, constraint, ALL_DIFFERENT.strategies[name])
            case _:
                raise InputError(
                    "the solver takes linear, clause, all_different, disjunctive and cumulative, "
                    f"but not {constraint.type}"
                )
