"""Formulas that are wrong as printed, or that a paper warns against. Each must be refuted."""

from typing import Final

from ...models.schemes.scheme import Scheme, scheme
from .papers import detected, edge_finding_window, found_last, not_last


@scheme
def lifted_window(s: Scheme) -> None:
    """van Vliet, Example 5: the window is lifted, and the full conclusion kept"""
    i, omega = detected(s)
    r = i.est - (i.ect - omega.lst) // 2
    s.reason(i.start >= r, (j.within(r - omega.p, r + i.p - 1) for j in omega))
    s.conclude(i.start >= omega.est + omega.p)


@scheme
def weakened_past_window(s: Scheme) -> None:
    """Vilím, section 6: weakening without the max that he prescribes"""
    edge_finding_window(s, within_window=False)


@scheme
def without_own_bound(s: Scheme) -> None:
    """El Bakri, Eq. 10: the pruned task's own bound is missing"""
    i, omega = not_last(s)
    s.reason(j.within(i.lst - omega.p + 1, omega.lst) for j in omega)


@scheme
def completion_as_start(s: Scheme) -> None:
    """El Bakri, Eq. 10: completion times bound the start variables"""
    i, omega = not_last(s)
    s.reason(i.start <= i.lst, (j.within(i.lst - omega.p + 1, omega.lst + j.p) for j in omega))


@scheme
def wrong_duration(s: Scheme) -> None:
    """Tempo, Eq. 10: the other task's duration is taken from lct_i"""
    i, omega = s.task("i"), s.tasks("j")
    found_last(s, i, omega)
    j = omega[0]
    s.given(j.end <= i.start)
    s.reason(j.end <= i.start, i.end <= i.lct)
    s.conclude(j.end <= i.lct - j.p)


ERRATA: Final = {
    "detectable-precedences=lifted-window": lifted_window,
    "edge-finding=weakened-past-window": weakened_past_window,
    "edge-finding=wrong-duration": wrong_duration,
    "not-first-not-last=without-own-bound": without_own_bound,
    "not-first-not-last=completion-as-start": completion_as_start,
}
