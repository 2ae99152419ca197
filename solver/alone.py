"""One propagator by itself, so that its fixpoint can be compared with a statement of its rule."""

from ..traces import Model
from ..traces.records import Disjunctive, Linear
from .disjunctive.post import post_rules
from .engine.log import Log
from .engine.problem import Problem
from .engine.propagation import Propagation
from .engine.pulse import Pulse
from .linear.post import post_linear
from .loading import load_problem
from .options import Options, chosen_rules

Bounds = dict[str, tuple[int, int]]


def rule_fixpoint(model: Model, machine: Disjunctive, rule: str) -> Bounds | None:
    """The bounds that a rule leaves, with no edges; None if it fails."""
    problem = _variables_only(model)
    post_rules(problem, machine, chosen_rules(Options(rules=[rule])))
    return _fixpoint(problem)


def linear_fixpoint(model: Model, linear: Linear) -> Bounds | None:
    problem = _variables_only(model)
    post_linear(problem, linear)
    return _fixpoint(problem)


def _variables_only(model: Model) -> Problem:
    return load_problem(Model(model.variables.values()), [])


def _fixpoint(problem: Problem) -> Bounds | None:
    propagation = Propagation(problem, "n", Log(), Pulse(lambda: False, 1024))
    if not (propagation.start() and propagation.run()):
        return None
    trail = problem.trail
    return {name: (trail.lb(view), trail.ub(view)) for name, view in problem.views.items()}
