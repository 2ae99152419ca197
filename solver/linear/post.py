"""From a `linear` record to the engine: as a clause or an arc where it is one."""

from collections.abc import Iterable
from math import gcd
from typing import Final

from ...traces.errors import InputError
from ...traces.literals import parse_literal
from ...traces.records import Linear
from ..engine.lines import citation
from ..engine.lits import FALSE, TRUE, at_most, negate
from ..engine.problem import Problem
from ..engine.terms import Term
from .disjunction import Disjunction, Row
from .sums import AtMost, NotEqual, Terms

MAX_SUM: Final = 10**18
Products = Iterable[tuple[int, Term]]


def post_linear(problem: Problem, linear: Linear) -> None:
    coefs: dict[int, int] = {}
    rhs = linear.rhs
    for operand, coef in zip(linear.vars, linear.coefs, strict=True):
        if isinstance(operand, str):
            view = problem.views[operand]
            coefs[view] = coefs.get(view, 0) + coef
        else:
            rhs -= coef * operand
    guard = TRUE if linear.guard is None else problem.lit(parse_literal(linear.guard))
    if problem.trail.is_false(guard):
        return
    terms, divisor = _reduced(coefs)
    if linear.op == "!=":
        if rhs % divisor == 0 and abs(rhs // divisor) <= _reach(problem, terms):
            NotEqual(problem, guard, terms, rhs // divisor, "linear", linear.id)
        return
    post_at_most(problem, guard, terms, rhs // divisor, "linear", linear.id)
    if linear.op == "==":
        mirrored = [(coef, view ^ 1) for coef, view in terms]
        post_at_most(problem, guard, mirrored, -rhs // divisor, "linear", linear.id)


def _reduced(coefs: dict[int, int]) -> tuple[Terms, int]:
    divisor = gcd(*coefs.values()) or 1
    return [(abs(c) // divisor, x if c > 0 else x ^ 1) for x, c in coefs.items() if c], divisor


def inequality(products: Products, rhs: int) -> tuple[Terms, int]:
    """That the products add up to at most `rhs`, in lowest terms."""
    coefs: dict[int, int] = {}
    for coef, x in products:
        rhs -= coef * x.value
        if x.view:
            coefs[x.view & ~1] = coefs.get(x.view & ~1, 0) + (-coef if x.view & 1 else coef)
    terms, divisor = _reduced(coefs)
    return terms, rhs // divisor


def post_at_most(
    problem: Problem, guard: int, terms: Terms, rhs: int, rule: str, name: str
) -> None:
    """A right-hand side beyond the sum's reach is moved to its edge, which only weakens it."""
    reach = _reach(problem, terms)
    if rhs >= reach:
        return
    rhs = max(rhs, -reach - 1)
    if len(terms) > 2 or not _are_plain(problem, terms):
        AtMost(problem, guard, terms, rhs, rule, name)
    elif len(terms) < 2:
        bound = [at_most(view, rhs) for _, view in terms]
        problem.add_clause([negate(guard), *bound], citation(rule, name))
    elif (pair := _difference_in(terms)) is not None:
        problem.arcs.add(guard, pair[0], pair[1], rhs, problem.arcs.owner(name))
    else:
        AtMost(problem, guard, terms, rhs, rule, name)


def post_any(
    problem: Problem, lits: list[int], sums: list[tuple[Terms, int]], rule: str, name: str
) -> None:
    """One of the literals or of the inequalities holds. It is a clause where it can be."""
    lits, others = [lit for lit in lits if lit != FALSE], []
    for terms, rhs in [] if TRUE in lits else sums:
        if not terms:
            lits += [TRUE] if rhs >= 0 else []
        elif len(terms) == 1:
            lits.append(problem.choice(terms[0][1], 0, rhs))
        elif (pair := _difference_in(terms)) is not None:
            lits.append(problem.choice(pair[0], pair[1], rhs))
        else:
            reach = _reach(problem, terms)
            others.append((terms, max(min(rhs, reach), -reach - 1)))
    if TRUE in lits or not others:
        problem.add_clause(lits, citation(rule, name))
    elif len(lits) < 2 and len(others) == 1:
        post_at_most(problem, negate(lits[0]) if lits else TRUE, *others[0], rule, name)
    else:
        Disjunction(problem, lits, [Row(*other) for other in others], rule, name)


def _are_plain(problem: Problem, terms: Terms) -> bool:
    return not any(problem.domains.is_value_literal(view) for _, view in terms)


def _difference_in(terms: Terms) -> tuple[int, int] | None:
    """The views x and y, if the sum is x - y."""
    match terms:
        case [(1, x), (1, y)] if (x ^ y) & 1:
            return (y, x ^ 1) if x & 1 else (x, y ^ 1)
    return None


def _reach(problem: Problem, terms: Terms) -> int:
    """How far from zero the sum can get."""
    trail = problem.trail
    reach: int = sum([coef * max(-trail.lb(view), trail.ub(view), 1) for coef, view in terms])
    if reach > MAX_SUM:
        raise InputError("its sum can pass 10^18 in size, which is the most that the solver takes")
    return reach
