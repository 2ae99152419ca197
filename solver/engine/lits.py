"""Literals, each packed into one integer.

Variable v has two views, 2v for v itself and 2v+1 for -v, and every literal is `view <= bound`.
Of two literals on one view, the smaller integer is the stronger. Variable 0 is the constant 0.
"""

from typing import Final

from mypy_extensions import i64

Lit = i64
View = i64

# A packed bound may reach 2**42, about 4.4 * MAX_VALUE. A difference of two values, plus a third
# value or a total duration, stays below that, and no bound that the solver forms is larger.
MAX_VALUE: Final = 10**12
MAX_DIFFERENCE: Final = 2 * MAX_VALUE
MAX_VARIABLES: Final = 10**6

_VIEW_BITS: Final = 21
_VIEW_MASK: Final = (1 << _VIEW_BITS) - 1
_NEGATION: Final = -(1 << _VIEW_BITS) + 1

TRUE: Final = 0  # 0 <= 0
FALSE: Final = _NEGATION


def at_most(view: View, bound: i64) -> Lit:
    return (bound << _VIEW_BITS) | view


def at_least(view: View, bound: i64) -> Lit:
    return at_most(view ^ 1, -bound)


def view_of(lit: Lit) -> View:
    return lit & _VIEW_MASK


def bound_of(lit: Lit) -> i64:
    return lit >> _VIEW_BITS


def variable_of(lit: Lit) -> i64:
    return view_of(lit) >> 1


def negate(lit: Lit) -> Lit:
    return lit ^ _NEGATION
