"""From an `all_different` record to the engine."""

from ...traces.records import AllDifferent
from ..engine.lines import citation
from ..engine.lits import negate
from ..engine.problem import Problem
from .propagator import Distinct
from .strategy import Graph


def post_all_different(problem: Problem, constraint: AllDifferent, strategy: Graph) -> None:
    cited = citation("all-different", constraint.id)
    if len(set(constraint.vars)) < len(constraint.vars):
        problem.add_clause([], cited)
        return
    views = [problem.views[x] for x in constraint.vars if isinstance(x, str)]
    constants = [x for x in constraint.vars if isinstance(x, int)]
    problem.require_room(len(views) * len(constants))
    for view in views:
        for constant in constants:
            problem.add_clause([negate(problem.equals(view, constant))], cited)
    if len(views) > 1:
        Distinct(problem, views, strategy, cited)
