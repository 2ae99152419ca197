"""An operand of a constraint, so that a propagator need not tell variables from constants."""

from typing import Final

from mypy_extensions import i64

from .lits import FALSE, MAX_VALUE, TRUE, Lit, View, at_least, at_most, bound_of
from .trail import Trail

FAR: Final = 3 * MAX_VALUE  # beyond every domain, and within what a literal can hold


def clamped(number: int) -> i64:
    return max(min(number, FAR), -FAR)


class Term:
    """A view, or with view 0 the constant `value`, whose literals are TRUE or FALSE."""

    def __init__(self, trail: Trail, view: View, value: i64) -> None:
        self.view: Final = view
        self.value: Final = value
        self._trail: Final = trail

    def negated(self) -> "Term":
        return Term(self._trail, self.view ^ 1 if self.view else 0, -self.value)

    def lb(self) -> i64:
        return self._trail.lb(self.view) + self.value

    def ub(self) -> i64:
        return self._trail.ub(self.view) + self.value

    def is_fixed(self) -> bool:
        return self.lb() == self.ub()

    def lb_before(self, position: i64) -> i64:
        return self.value - self._trail.bound_before(self.view ^ 1, position)

    def ub_before(self, position: i64) -> i64:
        return self.value + self._trail.bound_before(self.view, position)

    def at_most(self, bound: i64) -> Lit:
        if self.view:
            return at_most(self.view, bound)
        return TRUE if self.value <= bound else FALSE

    def at_least(self, bound: i64) -> Lit:
        if self.view:
            return at_least(self.view, bound)
        return TRUE if self.value >= bound else FALSE

    def most_in(self, lit: Lit) -> i64:
        """The bound of a literal from `at_most` that is not TRUE."""
        return bound_of(lit) if self.view else self.value - 1
