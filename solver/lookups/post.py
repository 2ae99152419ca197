"""From the records of `element`, `table` and `regular` to the engine."""

from functools import partial

from ...traces import records
from ...traces.constraints.offset_element import OffsetElement
from ...traces.constraints.regular import Automaton
from ..engine.lines import citation
from ..engine.lits import negate
from ..engine.problem import Problem
from ..engine.terms import Term
from .element import Element
from .regular import Regular
from .table import Table


def post_element(problem: Problem, c: records.Element | OffsetElement) -> None:
    first = c.first if isinstance(c, OffsetElement) else 0
    index, result, last = problem.term(c.index), problem.term(c.result), first + len(c.array) - 1
    cited = citation("element", c.id)
    problem.keep_among(index, [(first, last)] if c.array else [], cited)
    start, end = max(first, index.lb()), min(last, index.ub())
    if start > end:
        return
    items = [problem.term(x) for x in c.array[start - first : end - first + 1]]
    cut = start > first, end < last
    Element(problem, index, start, items, cut, result, c.id)
    if result.view and not any(x.view for x in items):
        values = {start + k: x.value for k, x in enumerate(items)}
        outside = [index.at_most(start - 1)] * cut[0] + [index.at_least(end + 1)] * cut[1]
        problem.finishers.append(
            partial(_tie_values, problem, index, values, outside, result, cited)
        )


def _tie_values(
    problem: Problem,
    index: Term,
    values: dict[int, int],
    outside: list[int],
    result: Term,
    cited: bytes,
) -> None:
    """Of a constant array, for the result's values that some other constraint asks about."""
    domain = problem.domains.find(result.view)
    if domain is None:
        return
    places: dict[int, list[int]] = {}
    for place, value in values.items():
        places.setdefault(value, []).append(place)
    for value in list(domain.values.to_vec()):
        other = domain.existing(value)
        elsewhere = [problem.differs(index, place) for place in places.get(value, ())]
        problem.add_clause([other, *map(negate, elsewhere), *outside], cited)
        for lit in elsewhere:
            problem.add_clause([lit, negate(other)], cited)


def post_table(problem: Problem, c: records.Table) -> None:
    cited, columns = citation("table", c.id), [problem.term(x) for x in c.vars]
    if not c.rows:
        problem.add_clause([], cited)
    elif columns:
        for x, values in zip(columns, zip(*c.rows, strict=True), strict=True):
            problem.keep_among(x, records.Var("", values=values).ranges(), cited)
        Table(problem, columns, list(dict.fromkeys(c.rows)), cited)


def post_regular(problem: Problem, c: Automaton) -> None:
    cited, symbols = citation("regular", c.id), len(c.transitions[0])
    for x in c.vars:
        problem.keep_among(problem.term(x), [(1, symbols)] if symbols else [], cited)
    if c.vars:
        Regular(problem, c, cited)
    elif c.start not in c.accepting:
        problem.add_clause([], cited)
