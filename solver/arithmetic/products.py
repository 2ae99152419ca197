"""Bounds propagation for products and quotients.

Each rule gives an upper bound, and is stated for a factor or divisor that is not negative. The
other bounds and signs come from negating the operands.
"""

from typing import Final

from ..engine.eager import Eager
from ..engine.lits import TRUE, Lit
from ..engine.problem import Problem
from ..engine.terms import Term, clamped

_Operands = tuple[Term, Term, Term]


class _BySigns(Eager):
    def __init__(self, problem: Problem, orders: list[_Operands], cited: bytes) -> None:
        super().__init__(problem.causes, cited)
        self.dear = False
        self.forms: Final[list[_Operands]] = []
        for x, y, z in orders:
            minus_x, minus_y, minus_z = x.negated(), y.negated(), z.negated()
            self.forms.extend([(x, y, z), (minus_x, y, minus_z)])
            self.forms.extend([(x, minus_y, minus_z), (minus_x, minus_y, z)])
        for term in orders[0]:
            problem.watch(term, self)

    def bound(self, x: Term, most: int, first: Lit, second: Lit, third: Lit = TRUE) -> bool:
        if most >= int(x.ub()):
            return True
        self.because(first)
        self.because(second)
        self.because(third)
        return self.infer(x.at_most(clamped(most)))


class Product(_BySigns):
    """x * y is z."""

    def __init__(self, problem: Problem, x: Term, y: Term, z: Term, cited: bytes) -> None:
        super().__init__(problem, [(x, y, z), (y, x, z)], cited)

    def propagate(self) -> bool:
        for x, y, z in self.forms:
            if y.lb() >= 0:
                if not (self._bound_product(x, y, z) and self._bound_factor(x, y, z)):
                    return False
            elif x.lb() < 0 < x.ub() and y.ub() > 0 and not self._bound_by_corners(x, y, z):
                return False
        return True

    def _bound_product(self, x: Term, y: Term, z: Term) -> bool:
        most, own = int(x.ub()), x.at_most(x.ub())
        if most > 0:
            return self.bound(z, most * int(y.ub()), own, y.at_least(0), y.at_most(y.ub()))
        return self.bound(z, most * int(y.lb()), own, y.at_least(y.lb() if most else 0))

    def _bound_factor(self, x: Term, y: Term, z: Term) -> bool:
        most, own = int(z.ub()), z.at_most(z.ub())
        if most < 0 and y.ub() > 0:
            return self.bound(x, most // int(y.ub()), own, y.at_least(0), y.at_most(y.ub()))
        if most >= 0 and y.lb() > 0:
            return self.bound(x, most // int(y.lb()), own, y.at_least(y.lb()))
        return True

    def _bound_by_corners(self, x: Term, y: Term, z: Term) -> bool:
        """Both factors may have either sign."""
        most = max(int(x.ub()) * int(y.ub()), int(x.lb()) * int(y.lb()))
        if most >= int(z.ub()):
            return True
        self.because(x.at_least(x.lb()))
        return self.bound(z, most, x.at_most(x.ub()), y.at_least(y.lb()), y.at_most(y.ub()))


class Quotient(_BySigns):
    """x / y, rounded toward zero, is z. It waits until the sign of y is known."""

    def __init__(self, problem: Problem, x: Term, y: Term, z: Term, cited: bytes) -> None:
        super().__init__(problem, [(x, y, z)], cited)

    def propagate(self) -> bool:
        for x, y, z in self.forms:
            if y.lb() > 0 and not (
                self._bound_quotient(x, y, z)
                and self._bound_dividend(x, y, z)
                and self._bound_divisor(x, y, z)
            ):
                return False
        return True

    def _bound_quotient(self, x: Term, y: Term, z: Term) -> bool:
        most, own = int(x.ub()), x.at_most(x.ub())
        if most >= 0:
            return self.bound(z, most // int(y.lb()), own, y.at_least(y.lb()))
        return self.bound(z, -(-most // int(y.ub())), own, y.at_least(1), y.at_most(y.ub()))

    def _bound_dividend(self, x: Term, y: Term, z: Term) -> bool:
        most, own = int(z.ub()), z.at_most(z.ub())
        if most < 0:
            return self.bound(x, most * int(y.lb()), own, y.at_least(y.lb()))
        return self.bound(x, (most + 1) * int(y.ub()) - 1, own, y.at_least(1), y.at_most(y.ub()))

    def _bound_divisor(self, x: Term, y: Term, z: Term) -> bool:
        positive = y.at_least(1)
        if z.lb() > 0:
            most = max(x.ub() // z.lb(), 0)
            if not self.bound(y, most, x.at_most(x.ub()), z.at_least(z.lb()), positive):
                return False
        if z.ub() < 0 or x.lb() // (z.ub() + 1) < y.lb():
            return True
        least = x.lb() // (z.ub() + 1) + 1
        return self.bound(y.negated(), -least, x.at_least(x.lb()), z.at_most(z.ub()), positive)
