"""From any record to the engine."""

from ...traces.records import Constraint
from ..engine.lines import citation
from ..engine.problem import Problem
from .enclosed import Enclosed
from .expressions import Expressions
from .truths import truth_of


def post_decomposed(problem: Problem, constraint: Constraint) -> None:
    expressions = Expressions(problem)
    expressions.require(truth_of(expressions, constraint))
    cited = citation("decomposition", constraint.id)
    Enclosed(problem, expressions.inner, expressions.shared_views(), cited)
