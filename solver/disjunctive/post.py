"""From a `disjunctive` record to the engine."""

from ...traces.errors import InputError
from ...traces.records import Disjunctive, Operand
from ..engine.lines import citation
from ..engine.lits import MAX_VALUE, TRUE
from ..engine.problem import Problem
from ..registry import Chosen
from .tasks import Task


def post_disjunctive(problem: Problem, machine: Disjunctive, rules: list[Chosen]) -> None:
    durations = [p for p in machine.durations if isinstance(p, int)]
    if len(durations) < len(machine.durations):
        raise InputError("the solver does not support variable durations")
    if sum([p for p in durations if p > 0]) > MAX_VALUE:
        raise InputError("its durations sum to more than 10^12, the most that the solver takes")
    if any(p < 0 for p in durations):
        problem.add_clause([], citation("disjunctive", machine.id))
        return
    pairs = zip(machine.starts, durations, strict=True)
    tasks = [(start, p) for start, p in pairs if p > 0 or machine.strict]
    problem.require_room(len(tasks) * (len(tasks) - 1) // 2)
    _post_pairs(problem, tasks, machine.id)
    post_rules(problem, machine, rules)


def post_rules(problem: Problem, machine: Disjunctive, rules: list[Chosen]) -> None:
    movable = [
        (problem.views[start], p)
        for start, p in zip(machine.starts, machine.durations, strict=True)
        if isinstance(start, str) and isinstance(p, int) and p > 0
    ]
    problem.starts.update([view for view, _ in movable])
    for chosen in rules if len(movable) > 1 else []:
        for mirrored in chosen.rule.directions:
            own = [Task(number, view, p, mirrored) for number, (view, p) in enumerate(movable)]
            chosen.rule.kind(problem, own, chosen.strategy, citation(chosen.name, machine.id))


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
