"""From a `clause` record to the engine."""

from ...traces.literals import parse_literal
from ...traces.records import Clause
from ..engine.lines import citation
from ..engine.problem import Problem
from .any_case import AnyCase


def post_clause(problem: Problem, clause: Clause) -> None:
    cases = [case for text in clause.lits for case in problem.cases(parse_literal(text))]
    cited = citation("clause", clause.id)
    if all(len(case) == 1 for case in cases):
        problem.add_clause([case[0] for case in cases], cited)
    else:
        AnyCase(problem, cases, cited)
