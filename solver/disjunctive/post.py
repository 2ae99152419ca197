"""From the records of machines to the engine."""

from itertools import combinations
from typing import NamedTuple

from librt.vecs import vec
from mypy_extensions import i64

from ...traces.constraints.optional_disjunctive import OptionalDisjunctive
from ...traces.constraints.setup_disjunctive import SetupDisjunctive
from ...traces.errors import InputError
from ...traces.records import Disjunctive
from ..engine.ints import filled
from ..engine.lines import citation
from ..engine.lits import FALSE, MAX_VALUE, TRUE, negate
from ..engine.problem import Problem
from ..engine.terms import Term
from ..linear.post import inequality, post_any
from ..linear.sums import Terms
from .machine import Machine, edge_table
from .rule import Chosen, Posting

AnyMachine = Disjunctive | OptionalDisjunctive | SetupDisjunctive


class _Task(NamedTuple):
    """It lasts at least `p`, unless an `escape` exempts it or `shorter` is true."""

    number: int
    start: Term
    duration: Term
    p: int
    escapes: list[int]
    shorter: int  # false at the root, but a step has to say so

    def is_plain(self) -> bool:
        return self.start.view != 0 and self.duration.view == 0 and not self.escapes


def post_disjunctive(
    problem: Problem, constraint: AnyMachine, rules: list[Chosen], *, pairs: bool = True
) -> Machine:
    """The rules see the plain tasks. Without `pairs` the edges have no effect."""
    tasks = _tasks(problem, constraint)
    movable = [(task.start.view, task.p) for task in tasks if task.is_plain() and task.p > 0]
    if len(dict(movable)) < len(movable):  # a task would overlap itself
        problem.add_clause([], citation("disjunctive", constraint.id))
        tasks, movable = [], []
    problem.starts.update(task.start.view for task in tasks if task.start.view and task.p > 0)
    problem.require_room(len(tasks) * (len(tasks) - 1) // 2)
    if pairs:
        _post_pairs(problem, tasks, constraint)
    return _with_rules(problem, constraint, movable, edge_table(problem, movable), rules)


def post_on_bounds(problem: Problem, constraint: AnyMachine, rules: list[Chosen]) -> Machine:
    """With no edges: the search fixes the starts, and any one rule refutes an overlap of two."""
    tasks = _tasks(problem, constraint)
    movable = [(task.start.view, task.p) for task in tasks]
    plain = all(task.is_plain() and task.p > 0 for task in tasks)
    if not plain or len(dict(movable)) < len(movable) or isinstance(constraint, SetupDisjunctive):
        return post_disjunctive(problem, constraint, rules)
    problem.starts.update(dict(movable))
    problem.to_fix.update(view >> 1 for view, _ in movable)
    return _with_rules(problem, constraint, movable, filled(len(movable) ** 2, FALSE), rules)


def _with_rules(
    problem: Problem,
    c: AnyMachine,
    movable: list[tuple[int, int]],
    edges: "vec[i64]",
    rules: list[Chosen],
) -> Machine:
    for chosen in rules if len(movable) > 1 else []:
        cited = citation(chosen.name, c.id)
        for mirrored in chosen.directions:
            machine = Machine(movable, edges, mirrored)
            chosen.kind(Posting(problem, machine, chosen.strategy, cited, chosen.subset_limit))
    return Machine(movable, edges, False)


def _tasks(problem: Problem, c: AnyMachine) -> list[_Task]:
    """Those that may have to be kept apart."""
    if sum([p for p in c.durations if isinstance(p, int) and p > 0]) > MAX_VALUE:
        raise InputError("its durations sum to more than 10^12, the most that the solver takes")
    strict, cited = isinstance(c, SetupDisjunctive) or c.strict, citation("disjunctive", c.id)
    presence = getattr(c, "present", ()) or [1] * len(c.starts)
    tasks = []
    for number, operands in enumerate(zip(c.starts, c.durations, presence, strict=True)):
        start, duration, present = (problem.term(x, True) for x in operands)
        problem.add_clause([duration.at_least(0)], cited)
        escapes, p = [problem.no_more(present, 0)], max(duration.lb(), 0)
        shorter = duration.at_most(p - 1) if p else FALSE
        if not strict:
            escapes, p = [*escapes, problem.no_more(duration, 0)], max(p, 1)
        if TRUE not in escapes and duration.ub() >= 0:
            escapes = [lit for lit in escapes if lit != FALSE]
            tasks.append(_Task(number, start, duration, p, escapes, shorter))
    return tasks


def _post_pairs(problem: Problem, tasks: list[_Task], c: AnyMachine) -> None:
    owner = problem.arcs.owner(c.id)
    for a, b in combinations(tasks, 2):
        forth = back = 0
        if isinstance(c, SetupDisjunctive):
            forth, back = c.setups[a.number][b.number], c.setups[b.number][a.number]
        plain = a.is_plain() and b.is_plain() and a.start.view != b.start.view
        if plain and a.p + b.p > 0:
            problem.add_pair(a.start.view, a.p, b.start.view, b.p, owner)
        if forth + back or not plain:
            _post_orders(problem, [(a, b, forth), (b, a, back)], c.id)


def _post_orders(problem: Problem, orders: list[tuple[_Task, _Task, int]], name: str) -> None:
    """Each order has an edge for the least duration, which then enforces the real one."""
    escapes = [lit for task, _, _ in orders for lit in task.escapes]
    exact = [_before(task, setup, other) for task, other, setup in orders]
    has_edges = all(
        task.start.view not in (0, other.start.view) and task.p + setup > 0
        for task, other, setup in orders
    )
    if not has_edges or not any(task.duration.view for task, _, _ in orders):
        post_any(problem, escapes, exact, "disjunctive", name)
        return
    edges = [problem.choice(a.start.view, b.start.view, -a.p - setup) for a, b, setup in orders]
    shorter = [task.shorter for task, _, _ in orders]
    problem.add_clause([*edges, *escapes, *shorter], citation("disjunctive", name))
    for (task, _, _), edge, row in zip(orders, edges, exact, strict=True):
        if task.duration.view:
            post_any(problem, [negate(edge), *escapes], [row], "disjunctive", name)


def _before(task: _Task, setup: int, other: _Task) -> tuple[Terms, int]:
    return inequality([(1, task.start), (1, task.duration), (-1, other.start)], -setup)
