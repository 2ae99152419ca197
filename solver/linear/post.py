"""From a `linear` record to the engine: as a clause or an arc where it is one."""

from math import gcd
from typing import Final

from ...traces.errors import InputError
from ...traces.literals import parse_literal
from ...traces.records import Linear
from ..engine.lines import citation
from ..engine.lits import TRUE, at_most, negate
from ..engine.problem import Problem
from .sums import AtMost, NotEqual, Terms

MAX_SUM: Final = 10**18


def post_linear(problem: Problem, linear: Linear) -> None:
    coefs: dict[int, int] = {}
    rhs = linear.rhs
    for operand, coef in zip(linear.vars, linear.coefs, strict=True):
        if isinstance(operand, str):
            view = problem.views[operand]
            coefs[view] = coefs.get(view, 0) + coef
        else:
            rhs -= coef * operand
    divisor = gcd(*coefs.values()) or 1
    terms = [(abs(c) // divisor, view if c > 0 else view ^ 1) for view, c in coefs.items() if c]
    guard = TRUE if linear.guard is None else problem.lit(parse_literal(linear.guard))
    if problem.trail.is_false(guard):
        return
    if linear.op == "!=":
        if rhs % divisor == 0 and abs(rhs // divisor) <= _reach(problem, terms):
            NotEqual(problem, guard, terms, rhs // divisor, citation("linear", linear.id))
        return
    _post_at_most(problem, guard, terms, rhs // divisor, linear.id)
    if linear.op == "==":
        mirrored = [(coef, view ^ 1) for coef, view in terms]
        _post_at_most(problem, guard, mirrored, -rhs // divisor, linear.id)


def _post_at_most(problem: Problem, guard: int, terms: Terms, rhs: int, name: str) -> None:
    """A right-hand side beyond the sum's reach is moved to its edge, which only weakens it."""
    reach = _reach(problem, terms)
    if rhs >= reach:
        return
    rhs = max(rhs, -reach - 1)
    cited = citation("linear", name)
    if len(terms) < 2:
        bound = [at_most(view, rhs) for _, view in terms]
        problem.add_clause(bound if guard == TRUE else [negate(guard), *bound], cited)
    elif sorted([(c, view & 1) for c, view in terms]) == [(1, 0), (1, 1)]:
        x, minus_y = sorted([view for _, view in terms], key=lambda view: view & 1)
        problem.arcs.add(guard, x, minus_y ^ 1, rhs, problem.arcs.owner(name))
    else:
        AtMost(problem, guard, terms, rhs, cited)


def _reach(problem: Problem, terms: Terms) -> int:
    """How far from zero the sum can get."""
    reach = 0
    for coef, view in terms:
        lb: int = problem.trail.lb(view)
        ub: int = problem.trail.ub(view)
        reach += coef * max(-lb, ub, 1)
    if reach > MAX_SUM:
        raise InputError("its sum can pass 10^18 in size, which is the most that the solver takes")
    return reach
