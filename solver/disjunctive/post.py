"""From a `disjunctive` record to the engine."""

from ...traces.errors import InputError
from ...traces.records import Disjunctive, Operand
from ..engine.lines import citation
from ..engine.lits import MAX_VALUE, TRUE
from ..engine.problem import Problem
from .machine import Machine, edge_table
from .rule import Chosen, Posting


def post_disjunctive(
    problem: Problem, constraint: Disjunctive, rules: list[Chosen], *, pairs: bool = True
) -> Machine:
    """Without `pairs` the edges have no effect, and only the rules prune."""
    tasks = _tasks(problem, constraint)
    movable = [(problem.views[start], p) for start, p in tasks if isinstance(start, str) and p > 0]
    if len(dict(movable)) < len(movable):  # a task would overlap itself
        problem.add_clause([], citation("disjunctive", constraint.id))
        tasks, movable = [], []
    problem.starts.update(dict(movable))
    problem.require_room(len(tasks) * (len(tasks) - 1) // 2)
    if pairs:
        _post_pairs(problem, tasks, constraint.id)
    edges = edge_table(problem, movable)
    for chosen in rules if len(movable) > 1 else []:
        cited = citation(chosen.name, constraint.id)
        for mirrored in chosen.directions:
            machine = Machine(movable, edges, mirrored)
            chosen.kind(Posting(problem, machine, chosen.strategy, cited, chosen.subset_limit))
    return Machine(movable, edges, False)


def _tasks(problem: Problem, constraint: Disjunctive) -> list[tuple[Operand, int]]:
    """Those that must be kept apart."""
    durations = [p for p in constraint.durations if isinstance(p, int)]
    if len(durations) < len(constraint.durations):
        raise InputError("the solver does not support variable durations")
    if sum([p for p in durations if p > 0]) > MAX_VALUE:
        raise InputError("its durations sum to more than 10^12, the most that the solver takes")
    if any(p < 0 for p in durations):
        problem.add_clause([], citation("disjunctive", constraint.id))
        return []
    pairs = zip(constraint.starts, durations, strict=True)
    return [(start, p) for start, p in pairs if p > 0 or constraint.strict]


def _post_pairs(problem: Problem, tasks: list[tuple[Operand, int]], name: str) -> None:
    owner = problem.arcs.owner(name)
    cited = citation("disjunctive", name)
    for index, (a, p) in enumerate(tasks):
        for b, q in tasks[index + 1 :]:
            if isinstance(a, str) and isinstance(b, str) and a != b:
                if p + q > 0:
                    problem.add_pair(problem.views[a], p, problem.views[b], q, owner)
            else:
                orders = _ends_before(problem, a, p, b) + _ends_before(problem, b, q, a)
                problem.add_clause(orders, cited)


def _ends_before(problem: Problem, a: Operand, p: int, b: Operand) -> list[int]:
    """The literal `a + p <= b` where that is no edge; none if it is plainly false."""
    if isinstance(a, str):
        if isinstance(b, str):  # one variable twice
            return [TRUE] if p == 0 else []
        return [problem.choice(problem.views[a], 0, b - p)]
    if isinstance(b, str):
        return [problem.choice(problem.views[b] ^ 1, 0, -a - p)]
    return [TRUE] if a + p <= b else []
