"""From the records of `global_cardinality`, `bin_packing_load` and `inverse` to the engine."""

from collections.abc import Sequence

from ...traces.constraints.bin_packing_load import BinPackingLoad
from ...traces.constraints.global_cardinality import GlobalCardinality
from ...traces.constraints.inverse import Inverse
from ...traces.records import Constraint, Operand, Var
from ..engine.lines import citation
from ..engine.lits import TRUE, negate, view_of
from ..engine.problem import Problem
from ..engine.terms import Term
from ..linear.post import inequality, post_at_most


def post_global_cardinality(problem: Problem, c: GlobalCardinality) -> None:
    for x in c.vars if c.closed else ():
        problem.keep_among(problem.term(x), Var("", values=c.cover).ranges(), _cited(c))
    for value, low, high in zip(c.cover, c.lows, c.highs, strict=True):
        _post_tally(problem, c, [(1, x) for x in c.vars], value, low, high)


def post_bin_packing_load(problem: Problem, c: BinPackingLoad) -> None:
    bins = [(c.offset, c.offset + len(c.loads) - 1)] if c.loads else []
    for x in c.bins:
        problem.keep_among(problem.term(x), bins, _cited(c))
    for value, load in enumerate(c.loads, c.offset):
        _post_tally(problem, c, list(zip(c.weights, c.bins, strict=True)), value, load, load)


def post_inverse(problem: Problem, c: Inverse) -> None:
    xs, ys, cited = list(map(problem.term, c.xs)), list(map(problem.term, c.ys)), _cited(c)
    for side, offset in ((xs, c.x_offset), (ys, c.y_offset)):
        for x in side:
            problem.keep_among(x, [(offset, offset + len(side) - 1)], cited)
    for i, x in enumerate(xs, c.y_offset):
        for j, y in enumerate(ys, c.x_offset):
            not_there, not_back = problem.differs(x, j), problem.differs(y, i)
            problem.add_clause([not_there, negate(not_back)], cited)
            problem.add_clause([not_back, negate(not_there)], cited)


def _post_tally(
    problem: Problem,
    c: Constraint,
    items: Sequence[tuple[int, Operand]],
    value: int,
    low: Operand,
    high: Operand,
) -> None:
    """The weights of the items that have a value add up to from `low` to `high`."""
    tally = [(weight, _indicator(problem, x, value)) for weight, x in items]
    for sign, limit in ((1, high), (-1, low)):
        products = [(sign * weight, x) for weight, x in (*tally, (-1, problem.term(limit)))]
        post_at_most(problem, TRUE, *inequality(products, 0), _rule(c), c.id)


def _indicator(problem: Problem, x: Operand, value: int) -> Term:
    """1 if it has the value, and otherwise 0."""
    if isinstance(x, int):
        return problem.term(int(x == value))
    differs = problem.differs(problem.term(x), problem.term(value).value)
    return Term(problem.trail, view_of(differs), 0)


def _rule(c: Constraint) -> str:
    return c.type.replace("_", "-")


def _cited(c: Constraint) -> bytes:
    return citation(_rule(c), c.id)
