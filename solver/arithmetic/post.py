"""From the records of products, quotients and extremes to the engine."""

from ...traces.constraints.absolute import Absolute
from ...traces.constraints.minimum import Minimum
from ...traces.constraints.quotient import Quotient
from ...traces.records import Maximum, Times
from ..engine.lines import citation
from ..engine.lits import TRUE
from ..engine.problem import Problem
from ..engine.terms import Term
from ..linear.post import inequality, post_at_most
from . import products
from .maximum import Reached


def post_times(problem: Problem, c: Times) -> None:
    x, y, result = map(problem.term, c.operands())
    products.Product(problem, x, y, result, citation(c.type, c.id))


def post_quotient(problem: Problem, c: Quotient) -> None:
    (x, y, result), cited = map(problem.term, c.operands()), citation(c.type, c.id)
    problem.add_clause([problem.no_more(y, -1), problem.no_less(y, 1)], cited)
    products.Quotient(problem, x, y, result, cited)


def post_extreme(problem: Problem, c: Maximum | Minimum) -> None:
    terms = [problem.term(x) for x in c.operands()]
    *values, result = terms if isinstance(c, Maximum) else [x.negated() for x in terms]
    _post_greatest(problem, values, result, c.type, c.id)


def post_absolute(problem: Problem, c: Absolute) -> None:
    x, result = map(problem.term, c.operands())
    problem.add_clause([result.at_least(0)], citation(c.type, c.id))
    _post_greatest(problem, [x, x.negated()], result, c.type, c.id)


def _post_greatest(
    problem: Problem, values: list[Term], result: Term, rule: str, name: str
) -> None:
    for x in values:
        post_at_most(problem, TRUE, *inequality([(1, x), (-1, result)], 0), rule, name)
    Reached(problem, values, result, rule, name)
