"""One propagator by itself, so that its fixpoint can be compared with a statement of its rule."""

from collections.abc import Callable, Collection
from itertools import permutations
from typing import NamedTuple

from ..traces import Model
from ..traces.records import Disjunctive
from .disjunctive.post import post_disjunctive
from .engine.lits import TRUE, at_most, bound_of, view_of
from .engine.log import FullLog, Log
from .engine.problem import Problem
from .engine.propagation import Propagation
from .engine.propagator import Step
from .engine.pulse import Pulse
from .loading import load_problem
from .options import Options, chosen_rules

Bounds = dict[str, tuple[int, int]]
Edge = tuple[str, str]
"""The starts of two tasks, of which the first ends before the second starts."""


class Fixpoint(NamedTuple):
    bounds: Bounds
    edges: set[Edge]


def rule_fixpoint(
    model: Model,
    constraint: Disjunctive,
    options: Options,
    given: Collection[Edge] | None = None,
    sink: Callable[[bytes], None] | None = None,
) -> Fixpoint | None:
    """What the options' rules leave; None if they fail.

    With `given` edges, the temporal network runs too. `sink` gets the steps of a trace, in which
    each pruning is also explained for weaker conclusions, as conflict analysis might ask.
    """
    problem = _variables_only(model)
    machine = post_disjunctive(problem, constraint, chosen_rules(options), pairs=given is not None)
    starts = [problem.terms[task.view] for task in machine.tasks]
    edges = {
        (starts[a], starts[b]): machine.edge(a, b) for a, b in permutations(range(len(starts)), 2)
    }
    log = Log() if sink is None else FullLog(problem.causes, problem.lines(sink), "n")
    problem.trail.decide(TRUE)  # above the root, so that the entries stay on the trail
    for edge in sorted(given or ()):
        problem.trail.decide(edges[edge])
    bounds = _fixpoint(problem)
    if sink is not None:
        _explain_all(problem, log, failed=bounds is None)
    if bounds is None:
        return None
    return Fixpoint(bounds, {edge for edge, lit in edges.items() if problem.trail.is_true(lit)})


def bounds_fixpoint(model: Model, options: Options) -> Bounds | None:
    """What propagation leaves of a model with no empty domain."""
    return _fixpoint(load_problem(model, options))


def values_fixpoint(model: Model, options: Options) -> dict[str, list[int]] | None:
    """The same, value by value."""
    problem = load_problem(model, options)
    domains = {name: problem.domains.of(view) for name, view in problem.views.items()}
    if _fixpoint(problem) is None:
        return None
    values = {name: [domain.lb()] for name, domain in domains.items()}
    for name, domain in domains.items():
        while values[name][-1] < domain.ub():
            values[name].append(domain.after(values[name][-1]))
    return values


def _variables_only(model: Model) -> Problem:
    return load_problem(Model(model.variables.values()), Options())


def _fixpoint(problem: Problem) -> Bounds | None:
    propagation = Propagation(problem, "n", Log(), Pulse(lambda: False, 1024))
    if not (propagation.start() and propagation.run()):
        return None
    trail = problem.trail
    return {name: (trail.lb(view), trail.ub(view)) for name, view in problem.views.items()}


def _explain_all(problem: Problem, log: Log, *, failed: bool) -> None:
    trail, step = problem.trail, Step()
    log.catch_up()
    for position in range(trail.size):
        lit = trail.lits[position]
        view, weakest = view_of(lit), trail.old_bounds[position] - 1
        if trail.causes[position] >= 0 and view >> 1 <= len(problem.views):
            for bound in sorted({weakest, (weakest + bound_of(lit)) // 2}):
                problem.causes.explain_entry(position, at_most(view, bound), step)
                log.use(step)
    if failed:
        problem.causes.explain_failure(step)
        log.conflict(step)
    log.flush()
