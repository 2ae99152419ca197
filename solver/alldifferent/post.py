"""From an `all_different` record to the engine."""

from ...traces.records import AllDifferent, Operand
from ..engine.lines import citation
from ..engine.lits import negate
from ..engine.problem import Problem
from .propagator import Distinct
from .strategy import Graph


def post_all_different(problem: Problem, constraint: AllDifferent, strategy: Graph) -> None:
    post_distinct(problem, constraint.vars, strategy, citation("all-different", constraint.id))


def post_distinct(
    problem: Problem, operands: tuple[Operand, ...], strategy: Graph, cited: bytes
) -> None:
    if len(set(operands)) < len(operands):
        problem.add_clause([], cited)
        return
    views = [problem.views[x] for x in operands if isinstance(x, str)]
    constants = [x for x in operands if isinstance(x, int)]
    problem.require_room(len(views) * len(constants))
    for view in views:
        for constant in constants:
            problem.add_clause([negate(problem.equals(view, constant))], cited)
    if len(views) > 1:
        Distinct(problem, views, strategy, cited)
