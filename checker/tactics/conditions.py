"""The theorems that are proposed to the kernel, for each form."""

import threading
from typing import Final

from ..constraints.facts import Form
from ..constraints.times import PRODUCT
from ..kernel.theorems import Condition, Polynomial, Theorems

# The slots of PRODUCT. Each stands for its upper bound, so that of -a is minus the least a.
_A, _MINUS_A, _B, _MINUS_B, _LIMIT = range(5)


_local: Final = threading.local()


def shared_theorems() -> Theorems:
    """A theorem says nothing of any one trace, so each thread keeps all that it has proved."""
    if not hasattr(_local, "theorems"):
        _local.theorems = Theorems(conditions_for)
    theorems: Theorems = _local.theorems
    return theorems


def conditions_for(form: Form) -> list[Condition]:
    if form is PRODUCT:
        return _OF_PRODUCT
    if form.core is PRODUCT:
        escapes = _all(*[((1, slot),) for slot in range(PRODUCT.size, form.size)])
        return [condition + escapes for condition in _OF_PRODUCT]
    return [] if form.given else [_each_case_falls_short(form)]


def _each_case_falls_short(form: Form) -> Condition:
    """Each case has a row whose upper bounds add up to less than 0.

    That covers sums, guarded sums, clauses, precedences, time points, energy windows, Hall sets,
    element, table and maximum, whose facts differ only in their cases and rows.
    """
    groups, at = [], 0
    for sizes in form.shape:
        rows: list[Polynomial] = []
        for size in sizes:
            rows.append(tuple([(1, slot) for slot in range(at, at + size)]))
            at += size
        groups.append(tuple(rows))
    return tuple(groups)


def _corner_exceeds(a: int, b: int) -> Polynomial:
    sign = 1 if (a == _A) == (b == _B) else -1
    return (1, _LIMIT), (-sign, a, b)


def _at_most_0(slot: int) -> Polynomial:
    return (1, slot), (-1,)


def _reaches_0(slot: int) -> Polynomial:
    return (-1, slot), (-1,)


def _all(*polynomials: Polynomial) -> Condition:
    return tuple([(polynomial,) for polynomial in polynomials])


_OF_PRODUCT: Final = [
    _all(_at_most_0(_MINUS_A), _at_most_0(_MINUS_B), _corner_exceeds(_MINUS_A, _MINUS_B)),
    _all(_at_most_0(_A), _at_most_0(_B), _corner_exceeds(_A, _B)),
    _all(_at_most_0(_MINUS_A), _reaches_0(_MINUS_B), _corner_exceeds(_A, _MINUS_B)),
    _all(_at_most_0(_MINUS_B), _reaches_0(_MINUS_A), _corner_exceeds(_MINUS_A, _B)),
    _all(_at_most_0(_A), _reaches_0(_B), _corner_exceeds(_MINUS_A, _B)),
    _all(_at_most_0(_B), _reaches_0(_A), _corner_exceeds(_A, _MINUS_B)),
    _all(_at_most_0(_A), _at_most_0(_MINUS_A), ((1, _LIMIT),)),
    _all(_at_most_0(_B), _at_most_0(_MINUS_B), ((1, _LIMIT),)),
    _all(*[_corner_exceeds(a, b) for a in (_A, _MINUS_A) for b in (_B, _MINUS_B)]),
]
