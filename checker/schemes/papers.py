"""The papers' schemes, as docs/rules.md gives them. Each `naive` may name any further tasks."""

from collections.abc import Callable
from typing import Final

from ...models.schemes.scheme import Definition, Scheme, Task, Tasks, scheme
from ...models.schemes.symbols import Number


def _all_bounds(s: Scheme, tasks: Tasks) -> None:
    s.reason(j.within(j.est, j.lst) for j in tasks)


def weakened(s: Scheme, i: Task, bound: Number) -> Number:
    """Conclude whatever a conflict may need of a pruning to this bound."""
    t = s.integer("T")
    s.given(i.est < t, t <= bound)
    s.conclude(i.start >= t)
    return t


def _overloaded(s: Scheme) -> Tasks:
    omega = s.tasks("j")
    s.given(omega.est + omega.p > omega.lct)
    s.conflict()
    return omega


def overload_naive(s: Scheme) -> None:
    _all_bounds(s, _overloaded(s) + s.tasks("other", least=0))


def overload_window(s: Scheme) -> None:
    omega = _overloaded(s)
    delta = omega.p - (omega.lct - omega.est) - 1
    for j in omega:
        s.reason(j.start >= omega.est - delta // 2, j.end <= omega.lct + (delta + 1) // 2)


def detected(s: Scheme) -> tuple[Task, Tasks]:
    i, omega = s.task("i"), s.tasks("j")
    s.given(omega.lst < i.ect, omega.est + omega.p > i.est)
    return i, omega


def detectable_naive(s: Scheme) -> None:
    i, omega = detected(s)
    _all_bounds(s, omega + i + s.tasks("other", least=0))
    s.conclude(i.start >= omega.est + omega.p)


def previously_scheduled(s: Scheme) -> None:
    i, omega = detected(s)
    theta = omega + s.tasks("theta", least=0)
    s.given(theta.lst < i.ect)
    s.reason(i.start >= i.est)
    _all_bounds(s, theta)
    s.conclude(i.start >= omega.est + omega.p)


def last_cluster(s: Scheme) -> None:
    i, omega = detected(s)
    s.reason(i.start >= omega.lst - i.p + 1, (j.within(omega.est, omega.lst) for j in omega))
    s.conclude(i.start >= omega.est + omega.p)


def detectable_window(s: Scheme) -> None:
    i, omega = detected(s)
    t, r = weakened(s, i, omega.est + omega.p), i.est - (i.ect - omega.lst) // 2
    s.reason(i.start >= r, (j.within(t - omega.p, r + i.p - 1) for j in omega))


def found_last(s: Scheme, i: Task, omega: Tasks) -> Number:
    """Edge finding's condition. Returns the window's start."""
    r = s.min(omega.est, i.est)
    s.given(r + omega.p + i.p > omega.lct)
    return r


def edge_finding_naive(s: Scheme) -> None:
    i, cluster = s.task("i"), s.tasks("c")
    omega = cluster + s.tasks("j", least=0)
    found_last(s, i, omega)
    _all_bounds(s, omega + i + s.tasks("other", least=0))
    s.conclude(i.start >= cluster.est + cluster.p)


def edge_finding_window(s: Scheme, *, within_window: bool = True) -> None:
    i, cluster, rest = s.task("i"), s.tasks("c"), s.tasks("j", least=0)
    omega = cluster + rest
    r, t = found_last(s, i, omega), weakened(s, i, cluster.est + cluster.p)
    s.reason(i.start >= r, (j.start >= r for j in rest))
    s.reason(
        j.start >= (s.max(t - cluster.p, r) if within_window else t - cluster.p) for j in cluster
    )
    s.reason(j.end <= r + omega.p + i.p - 1 for j in omega)


def edge_finding_edges(s: Scheme) -> None:
    i, omega = s.task("i"), s.tasks("j")
    r = found_last(s, i, omega)
    s.reason(i.start >= r, ([j.start >= r, j.end <= omega.lct] for j in omega))
    s.conclude(omega[0].end <= i.start)


def edge_finding_cut_off(s: Scheme) -> None:
    """The edge for a task that est* has cut off."""
    i, k, omega = s.task("i"), s.task("k"), s.tasks("j")
    r, lct = s.min(omega.est, i.est), s.max(omega.lct, k.lct)
    s.given(r + omega.p + i.p > lct)
    s.reason(i.start >= r, k.end <= lct, ([j.start >= r, j.end <= lct] for j in omega))
    s.conclude(k.end <= i.start)


def _not_first(s: Scheme) -> tuple[Task, Tasks]:
    i, omega = s.task("i"), s.tasks("j")
    s.given(omega.lct - omega.p < i.ect)
    return i, omega


def not_first_naive(s: Scheme) -> None:
    i, omega = _not_first(s)
    _all_bounds(s, omega + i + s.tasks("other", least=0))
    s.conclude(i.start >= omega.ect)


def not_first_window(s: Scheme) -> None:
    i, omega = _not_first(s)
    t = weakened(s, i, omega.ect)
    s.reason(i.start >= i.est, ([j.end >= t, j.end <= i.ect + omega.p - 1] for j in omega))


def not_last(s: Scheme) -> tuple[Task, Tasks]:
    """The condition and the conclusion."""
    i, omega = s.task("i"), s.tasks("j")
    s.given(omega.est + omega.p > i.lst, omega.lst < i.lct)
    s.conclude(i.end <= omega.lst)
    return i, omega


def not_last_window(s: Scheme) -> None:
    i, omega = not_last(s)
    s.reason(i.start <= i.lst, (j.within(i.lst - omega.p + 1, omega.lst) for j in omega))


def transitivity(s: Scheme) -> None:
    i, j, k = map(s.task, "ijk")
    s.given(edges := [i.end <= j.start, j.end <= k.start])
    s.reason(edges)
    s.conclude(i.end <= k.start)


def precedence_bounds(s: Scheme) -> None:
    i, omega = s.task("i"), s.tasks("j")
    t = weakened(s, i, omega.est + omega.p)
    s.given(edges := [j.end <= i.start for j in omega])
    s.reason(edges, (j.start >= t - omega.p for j in omega))


def _time_table(*, naive: bool, point: bool, pushes: bool) -> Definition:
    def time_table(s: Scheme) -> None:
        omega, a, b = s.tasks("j"), s.integer("a"), s.integer("b")
        s.given(b == a + 1 if point else b > a, omega.lst <= a, omega.ect >= b)
        s.reason(j.within(j.est, j.lst) if naive else j.within(b - j.p, a) for j in omega)
        if pushes:
            i = s.task("i")
            s.given(omega.demand + i.demand > s.capacity, i.ect > a, i.est < b)
            s.reason(i.start >= (i.est if naive else a + 1 - i.p))
            s.conclude(i.start >= b)
        else:
            s.given(omega.demand > s.capacity)
            s.conflict()

    time_table.__name__ = "pruning" if pushes else "conflict"
    return scheme(constraint="cumulative")(time_table)


def _hall_set(s: Scheme, spare: int) -> list[Number]:
    hall = s.tasks("x", least=1 + spare)
    values = [s.integer(f"value {k + 1}") for k in range(len(hall) - spare)]
    s.given(inside := [x.among(values) for x in hall])
    s.reason(inside)
    return values


@scheme(constraint="all_different")
def hall_pruning(s: Scheme) -> None:
    s.conclude(s.task("i").start != _hall_set(s, 0)[0])


@scheme(constraint="all_different")
def hall_conflict(s: Scheme) -> None:
    _hall_set(s, 1)
    s.conflict()


_ON_MACHINES: Final[dict[str, list[Callable[[Scheme], None]]]] = {
    "overload=naive": [overload_naive],
    "overload=window": [overload_window],
    "detectable-precedences=naive": [detectable_naive],
    "detectable-precedences=previously-scheduled": [previously_scheduled],
    "detectable-precedences=last-cluster": [last_cluster],
    "detectable-precedences=window": [detectable_window],
    "edge-finding=naive": [edge_finding_naive],
    "edge-finding=window": [edge_finding_window],
    "edge-finding=edges": [edge_finding_edges, edge_finding_cut_off],
    "not-first-not-last=naive": [not_first_naive],
    "not-first-not-last=window": [not_first_window, not_last_window],
    "not-first-not-last=subset": [not_first_window, not_last_window],  # on a smaller set
    "transitivity=edges": [transitivity],
    "precedence-bounds=edges": [precedence_bounds],
}
SOUND: Final = {
    **{name: [scheme(f) for f in functions] for name, functions in _ON_MACHINES.items()},
    **{
        f"time-table={name}": [
            _time_table(naive=name == "naive", point=name == "pointwise", pushes=pushes)
            for pushes in (True, False)
        ]
        for name in ("naive", "big-step", "pointwise")
    },
    "all-different=graph": [hall_pruning, hall_conflict],
}
