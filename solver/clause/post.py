"""From a `clause` record to the engine."""

from ...traces.literals import parse_literal
from ...traces.records import Clause
from ..engine.lines import citation
from ..engine.problem import Problem


def post_clause(problem: Problem, clause: Clause) -> None:
    lits = [problem.lit(parse_literal(text)) for text in clause.lits]
    problem.add_clause(lits, citation("clause", clause.id))
