"""From the records of cumulative resources to the engine."""

from typing import Final

from ...traces.constraints.optional_cumulative import OptionalCumulative
from ...traces.errors import InputError
from ...traces.records import Cumulative
from ..engine.lines import citation
from ..engine.lits import FALSE, MAX_VALUE, TRUE, negate
from ..engine.problem import Problem
from ..engine.terms import Term
from ..linear.post import inequality, post_any
from .edge_finding import EdgeFinding, Lifted
from .profile import FlexibleTask, Task
from .sizes import Sizes
from .strategies import BigStep
from .time_table import TimeTable

_MAX_ENERGY: Final = 10**18
_Parts = tuple[Term, Term, Term, int]  # start, duration, demand, and the literal of presence


def post_cumulative(
    problem: Problem,
    c: Cumulative | OptionalCumulative,
    strategy: BigStep,
    edge_finding: Lifted | None,
) -> None:
    cited, capacity = citation("time-table", c.id), problem.term(c.capacity, True)
    problem.add_clause([capacity.at_least(0)], cited)
    presence = c.present if isinstance(c, OptionalCumulative) else [1] * len(c.starts)
    users: list[_Parts] = []
    for operands in zip(c.starts, c.durations, c.demands, presence, strict=True):
        start, p, demand, present = (problem.term(x, True) for x in operands)
        for size in (p, demand):
            problem.add_clause([size.at_least(0)], cited)
        escapes = [problem.no_more(present, 0), problem.no_more(p, 0)]
        if TRUE not in escapes and demand.ub() > 0:
            users.append((start, p, demand, negate(escapes[0])))
            if demand.ub() > capacity.lb():
                fits = inequality([(1, demand), (-1, capacity)], 0)
                post_any(problem, escapes, [fits], "time-table", c.id)
    if sum([demand.ub() for _, _, demand, _ in users]) <= capacity.lb():
        return
    problem.starts.update(start.view for start, *_ in users if start.view)
    if any(abs(x.value) > MAX_VALUE for *terms, _ in users for x in terms):
        raise InputError(
            "a start, duration or demand is past 10^12, the most that the solver takes"
        )
    tasks = list(map(_task, users))
    TimeTable(problem, tasks, capacity, strategy, cited)
    if capacity.view or any(isinstance(task, FlexibleTask) for task in tasks):
        Sizes(problem, list(map(_task, users)), capacity, cited)
    if edge_finding is not None and _energies_fit(users, capacity):
        cited = citation("time-table-edge-finding", c.id)
        for mirrored in (False, True):
            EdgeFinding(problem, list(map(_task, users)), capacity, mirrored, edge_finding, cited)


def _task(parts: _Parts) -> Task:
    start, p, demand, present = parts
    if p.view or demand.view or present not in (TRUE, FALSE):
        return FlexibleTask(start, p, demand, present)
    return Task(start.view, start.value, p.value, demand.value)


def _energies_fit(users: list[_Parts], capacity: Term) -> bool:
    """In machine integers."""
    ends = [time for s, p, _, _ in users for time in (s.lb(), s.ub() + max(p.ub(), 0))] or [0]
    height = abs(capacity.ub()) + abs(capacity.lb()) + sum(demand.ub() for _, _, demand, _ in users)
    return (max(ends) - min(ends)) * height <= _MAX_ENERGY
