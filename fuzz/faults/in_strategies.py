"""Faults that take the place of an explanation strategy."""

from typing import Final

from ...solver import Pruning
from ...solver.disjunctive.detectable_strategies import LastCluster, LiftedWindow
from ...solver.disjunctive.tasks import Task
from .registered import explains

_DETECTABLE: Final = "detectable-precedences"
_NOT_FIRST: Final = "not-first-not-last"


@explains(_DETECTABLE, "last-cluster")
def lifted_window(pruning: Pruning) -> None:
    """Van Vliet's Example 5: the window is lifted, and the full conclusion kept."""
    LiftedWindow().explain(pruning)


@explains(_DETECTABLE, "last-cluster")
def dropped_literal(pruning: Pruning) -> None:
    """The pruned task's own bound is left out."""
    omega = pruning.omega
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.lst)


@explains(_DETECTABLE, "last-cluster")
def bound_off_by_one(pruning: Pruning) -> None:
    """The pruned task's bound is lifted one step too far."""
    i, omega = pruning.task, pruning.omega
    pruning.starts_from(i, omega.lst - i.p)
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.lst)


@explains("overload", "window")
def completion_as_start(pruning: Pruning) -> None:
    """A completion time bounds a start variable, as in El Bakri's Eq. 10."""
    for j in pruning.omega.tasks:
        pruning.starts_within(j, pruning.omega.est, pruning.omega.lct)


@explains("overload", "window")
def wrong_duration(pruning: Pruning) -> None:
    """Another task's duration is taken from the window's end."""
    for j in pruning.omega.tasks:
        pruning.starts_within(j, pruning.omega.est, pruning.omega.lct - min(j.p, pruning.task.p))


@explains("overload", "window")
def equal_energy(pruning: Pruning) -> None:
    """The window is widened until the tasks just fit."""
    omega = pruning.omega
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, omega.est + omega.p - j.p)


@explains(_DETECTABLE, "previously-scheduled")
def fourth_task_dropped(pruning: Pruning) -> None:
    """Only three predecessors are named. Like Vilím's weakening, it is right on small sets."""
    pruning.starts_from(pruning.task, pruning.task.est)
    for j in pruning.omega.tasks[:3]:
        pruning.starts_within(j, j.est, j.lst)


@explains(_DETECTABLE, "previously-scheduled")
def bound_rounded_outward(pruning: Pruning) -> None:
    """A bound of the reason is rounded to an even number, which it has not reached."""
    pruning.starts_from(pruning.task, pruning.task.est)
    for j in pruning.theta.tasks:
        pruning.starts_within(j, j.est + j.est % 2, j.lst)


@explains("overload", "naive")
def times_in_32_bits(pruning: Pruning) -> None:
    """Times wrap round at 2^31."""
    for j in pruning.tasks:
        est, lst = ((time + 2**31) % 2**32 - 2**31 for time in (j.est, j.lst))
        pruning.starts_within(j, est, lst)


@explains("overload", "naive")
def negative_time_clamped(pruning: Pruning) -> None:
    """No task is thought to start before 0."""
    for j in pruning.tasks:
        pruning.starts_within(j, max(j.est, 0), j.lst)


_last_reason: Final[dict[Task, list[tuple[Task, int, int]]]] = {}


@explains(_DETECTABLE, "naive")
def stale_lazy_reason(pruning: Pruning) -> None:
    """The reason of a task's last pruning is given for its next, too."""
    if pruning.task not in _last_reason:
        _last_reason.clear()
        _last_reason[pruning.task] = [(j, j.est, j.lst) for j in pruning.tasks]
    for j, est, lst in _last_reason[pruning.task]:
        pruning.starts_within(j, est, lst)


@explains(_DETECTABLE, "last-cluster")
def crash_on_tie(pruning: Pruning) -> None:
    """Predecessors are looked up by their latest start, which two may share."""
    by_lst = {j.lst: j for j in pruning.omega.tasks}
    for j in pruning.omega.tasks:
        by_lst.pop(j.lst)
    LastCluster().explain(pruning)


@explains("overload", "window")
def endless_loop(pruning: Pruning) -> None:
    """The window is widened two steps at a time, until it only just overflows."""
    omega = pruning.omega
    end = omega.lct
    while omega.est + omega.p != end + 1:
        end += 2
    for j in omega.tasks:
        pruning.starts_within(j, omega.est, end - j.p)


@explains(_DETECTABLE, "window")
def slack_used_twice(pruning: Pruning) -> None:
    """Both sides of the detection are given its whole slack."""
    i, omega = pruning.task, pruning.omega
    pruning.starts_from(i, omega.lst - i.p + 1)
    for j in omega.tasks:
        pruning.starts_within(j, pruning.weaken() - omega.p, i.ect - 1)


@explains("edge-finding", "naive")
def pruned_task_unnamed(pruning: Pruning) -> None:
    """The bounds of every task are given, but for the pruned one."""
    for j in pruning.tasks:
        if j is not pruning.task:
            pruning.starts_within(j, j.est, j.lst)


@explains("edge-finding", "window")
def weakened_past_window(pruning: Pruning) -> None:
    """The weakening that Vilím warns of: the last tasks may leave the window of the set."""
    i, omega, cluster = pruning.task, pruning.omega, pruning.cluster
    r = min(omega.est, i.est)
    pruning.starts_from(i, r)
    for j in omega.tasks:
        est = pruning.weaken() - cluster.p if j.est >= cluster.est else r
        pruning.starts_within(j, est, r + omega.p + i.p - 1 - j.p)


@explains("edge-finding", "edges")
def edges_with_wrong_duration(pruning: Pruning) -> None:
    """The pruned task's duration is taken from the others' end, as Tempo's Eq. 10 mixes them up."""
    i, omega = pruning.task, pruning.omega
    est = min(omega.est, i.est)
    pruning.starts_from(i, est)
    for j in pruning.theta.tasks:
        pruning.starts_within(j, min(est, j.est), pruning.theta.lct - min(i.p, j.p))


@explains(_NOT_FIRST, "naive")
def lower_bounds_only(pruning: Pruning) -> None:
    """Only lower bounds are given for a lower bound."""
    for j in pruning.tasks:
        pruning.starts_from(j, j.est)


@explains(_NOT_FIRST, "window")
def not_last_without_own_bound(pruning: Pruning) -> None:
    """El Bakri's Eq. 10 as printed: the windows of the set alone."""
    i, omega = pruning.task, pruning.omega
    for j in omega.tasks:
        pruning.starts_within(j, pruning.bound - j.p, i.ect + omega.p - 1 - j.p)


@explains(_NOT_FIRST, "subset")
def subset_in_whole_window(pruning: Pruning) -> None:
    """The subset gets the window that is as long as the whole set."""
    i = pruning.task
    pruning.starts_from(i, i.est)
    for j in pruning.omega.tasks:
        pruning.starts_within(j, pruning.bound - j.p, i.ect + pruning.theta.p - 1 - j.p)


@explains("transitivity", "edges")
def first_link_dropped(pruning: Pruning) -> None:
    """Of the two edges, only the second is named."""
    pruning.precedes(pruning.omega.tasks[1], pruning.task)


@explains("precedence-bounds", "edges")
def all_predecessors_counted(pruning: Pruning) -> None:
    """The window makes room for every predecessor, though only some are named."""
    est = pruning.weaken() - pruning.theta.p
    for j in pruning.omega.tasks:
        pruning.precedes(j, pruning.task)
        pruning.starts_from(j, est)
