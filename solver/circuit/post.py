"""From a `circuit` record to the engine."""

from ...traces.constraints.circuit import Circuit
from ..alldifferent.post import post_distinct
from ..alldifferent.strategy import Graph
from ..engine.lines import citation
from ..engine.problem import Problem
from .paths import Paths


def post_circuit(problem: Problem, c: Circuit) -> None:
    cited, nodes = citation("circuit", c.id), [problem.term(x) for x in c.vars]
    problem.require_room(len(nodes) ** 2)
    for own, x in enumerate(nodes, c.offset):
        problem.keep_among(x, [(c.offset, c.offset + len(nodes) - 1)], cited)
        problem.add_clause([problem.differs(x, own)], cited)
    Paths(problem, nodes, problem.term(c.offset).value, cited)
    post_distinct(problem, c.vars, Graph(), cited)
