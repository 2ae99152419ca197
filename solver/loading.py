"""From a model to the engine's problem, refusing what the solver cannot take."""

from collections.abc import Callable
from copy import copy
from typing import Any, Final

from ..traces.constraints.optional_cumulative import OptionalCumulative
from ..traces.errors import InputError, quote
from ..traces.model import Model
from ..traces.records import AllDifferent, Constraint, Cumulative, Var
from .alldifferent.post import post_all_different
from .annotations import guide_of
from .arithmetic.post import post_absolute, post_extreme, post_quotient, post_times
from .circuit.post import post_circuit
from .clause.post import post_clause
from .counting.post import post_bin_packing_load, post_global_cardinality, post_inverse
from .cumulative.post import post_cumulative
from .decomposed.post import post_decomposed
from .diffn.post import post_diffn
from .disjunctive.machine import Machine
from .disjunctive.post import AnyMachine, post_disjunctive, post_on_bounds
from .engine.lits import MAX_VALUE
from .engine.problem import Problem
from .linear.post import post_linear
from .lookups.post import post_element, post_regular, post_table
from .options import Options, chosen_rules, propagators_of, strategies_of
from .own.in_engine import post_own
from .registry import BRANCHINGS, ENERGY, every_rule
from .room import require_room_for_pairs

POSTS: Final[dict[str, Callable[[Problem, Any], None]]] = {  # of the types that have no options
    "linear": post_linear,
    "clause": post_clause,
    "element": post_element,
    "offset_element": post_element,
    "table": post_table,
    "regular": post_regular,
    "times": post_times,
    "quotient": post_quotient,
    "maximum": post_extreme,
    "minimum": post_extreme,
    "absolute": post_absolute,
    "circuit": post_circuit,
    "diffn": post_diffn,
    "global_cardinality": post_global_cardinality,
    "bin_packing_load": post_bin_packing_load,
    "inverse": post_inverse,
}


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
    for finish in problem.finishers:
        finish()
    if model.objective is not None:
        problem.objective = problem.views[model.objective.var] ^ (model.objective.sense == "max")
    ours = BRANCHINGS[options.branching](problem, poster.machines)
    problem.guide = guide_of(problem, model, options, ours)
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
        self._post_machine = post_disjunctive if options.edges else post_on_bounds
        self._own = propagators_of(options)
        self._strategies = {
            rule: every_rule()[rule].strategies[name]
            for rule, name in strategies_of(options).items()
        }

    def post(self, constraint: Constraint) -> None:
        attached = [own for own in self._own if own.applies_to(constraint)]
        if not any(own.replaces for own in attached):
            self._post_ours(constraint)
        for own in attached:
            post_own(self.problem, own, constraint)

    def _post_ours(self, c: Constraint) -> None:
        problem, strategies = self.problem, self._strategies
        if (post := POSTS.get(c.type)) is not None:
            post(problem, c)
        elif isinstance(c, AnyMachine):
            self.machines.append(self._post_machine(problem, c, self._rules))
        elif isinstance(c, Cumulative | OptionalCumulative):
            post_cumulative(problem, c, strategies["time-table"], strategies.get(ENERGY))
        elif isinstance(c, AllDifferent):
            post_all_different(problem, c, strategies["all-different"])
        else:
            post_decomposed(problem, c)
