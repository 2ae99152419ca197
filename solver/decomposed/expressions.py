"""Builds an inner problem. Each new variable is a function of older ones, so once the constraint's
own variables are fixed, propagation fixes all.

A truth value is a literal of the engine, and a number is a `Sum`.
"""

from collections.abc import Iterable
from math import gcd

from ...traces.errors import InputError
from ...traces.literals import parse_literal
from ...traces.records import Operand
from ..arithmetic.products import Product, Quotient
from ..engine.lits import FALSE, MAX_VALUE, TRUE, at_most, negate, view_of
from ..engine.problem import Problem
from ..engine.terms import Term
from ..linear.post import inequality, post_at_most


class Sum:
    """Multiples of some variables' even views, and a constant."""

    def __init__(self, coefs: dict[int, int], constant: int) -> None:
        self.coefs = {view: coef for view, coef in coefs.items() if coef}
        self.constant = constant

    def __add__(self, other: "Sum | int") -> "Sum":
        return total([self, other])

    def __sub__(self, other: "Sum | int") -> "Sum":
        return total([self, other * -1])

    def __mul__(self, factor: int) -> "Sum":
        return Sum({x: coef * factor for x, coef in self.coefs.items()}, self.constant * factor)


Number = Sum | int


def total(numbers: Iterable[Number]) -> Sum:
    coefs: dict[int, int] = {}
    constant = 0
    for number in numbers:
        constant += number if isinstance(number, int) else number.constant
        for view, coef in () if isinstance(number, int) else number.coefs.items():
            coefs[view] = coefs.get(view, 0) + coef
    return Sum(coefs, constant)


class Expressions:
    def __init__(self, outer: Problem) -> None:
        self.inner = Problem("off")
        self._outer = outer
        self._made: dict[object, int] = {}

    def shared_views(self) -> dict[int, int]:
        """Once all is built: the outer view for each inner one that has one."""
        shared = {}
        for name, view in self.inner.views.items():
            theirs = shared[view] = self._outer.views[name]
            domain = self.inner.domains.find(view)
            for value in () if domain is None else domain.values.to_vec():
                inside, outside = self.inner.equals(view, value), self._outer.equals(theirs, value)
                shared[view_of(inside) & ~1] = view_of(outside) & ~1
        return shared

    def of(self, operand: Operand) -> Sum:
        if isinstance(operand, int):
            return Sum({}, operand)
        if operand not in self.inner.views:
            declared = self._outer.term(operand)
            self.inner.add_variable(operand, declared.lb(), declared.ub())
        return Sum({self.inner.views[operand]: 1}, 0)

    def each(self, operands: Iterable[Operand]) -> list[Sum]:
        return [self.of(x) for x in operands]

    def literal(self, text: str) -> int:
        x, y, op, value = parse_literal(text)
        return self.compare(self.of(x) - self.of(y or 0), op, value)

    def require(self, truth: int) -> None:
        self.inner.add_clause([truth], b"")

    def all_of(self, truths: Iterable[int]) -> int:
        parts = frozenset(truths) - {TRUE}
        if FALSE in parts or len(parts) < 2:
            return min(parts, key=lambda lit: lit != FALSE, default=TRUE)
        if parts not in self._made:
            whole = self._made[parts] = self._boolean()
            self.inner.add_clause([whole, *map(negate, sorted(parts))], b"")
            for part in sorted(parts):
                self.inner.add_clause([negate(whole), part], b"")
        return self._made[parts]

    def any_of(self, truths: Iterable[int]) -> int:
        return negate(self.all_of(map(negate, truths)))

    def implies(self, condition: int, truth: int) -> int:
        return self.any_of([negate(condition), truth])

    def iff(self, a: int, b: int) -> int:
        return self.all_of([self.implies(a, b), self.implies(b, a)])

    def compare(self, a: Number, op: str, b: Number) -> int:
        if op in ("==", "!="):
            return self.eq(a, b) if op == "==" else negate(self.eq(a, b))
        low, high = (a, b) if op[0] == "<" else (b, a)
        return self.le(low, high if "=" in op else high - 1)

    def le(self, a: Number, b: Number) -> int:
        excess = total([a]) - b
        least, most = self.bounds(excess)
        if most <= 0 or least > 0:
            return TRUE if most <= 0 else FALSE
        terms, rhs = inequality(self._products(excess), -excess.constant)
        if len(terms) == 1:
            return at_most(terms[0][1], rhs)
        key = frozenset(terms), rhs
        if key not in self._made:
            truth = self._made[key] = self._boolean()
            self._keep_at_most_zero(truth, excess)
            self._keep_at_most_zero(negate(truth), excess * -1 + 1)
        return self._made[key]

    def eq(self, a: Number, b: Number) -> int:
        gap = total([a]) - b
        least, most = self.bounds(gap)
        if len(gap.coefs) != 1 or not least <= 0 <= most:
            return self.all_of([self.le(gap, 0), self.le(0, gap)])
        if gap.constant % gcd(*gap.coefs.values()):
            return FALSE
        ((view, coef),) = gap.coefs.items()
        return self.inner.equals(view, -gap.constant // coef)

    def choose(self, condition: int, then: Number, otherwise: Number) -> Sum:
        if condition in (TRUE, FALSE):
            return total([then if condition == TRUE else otherwise])
        ends = [*self.bounds(then), *self.bounds(otherwise)]
        chosen = self._variable(min(ends), max(ends))
        self._keep_zero(condition, chosen - then)
        self._keep_zero(negate(condition), chosen - otherwise)
        return chosen

    def count(self, truths: Iterable[int]) -> Sum:
        return total(self.choose(truth, 1, 0) for truth in truths)

    def absolute(self, x: Sum) -> Sum:
        return self.choose(self.le(0, x), x, x * -1)

    def times(self, x: Sum, y: Sum) -> Sum:
        if not (x.coefs and y.coefs):
            return y * x.constant if y.coefs else x * y.constant
        corners = [a * b for a in self.bounds(x) for b in self.bounds(y)]
        product = self._variable(min(corners), max(corners))
        Product(self.inner, self._term(x), self._term(y), self._term(product), b"")
        return product

    def divided(self, x: Sum, y: Sum) -> tuple[Sum, Sum]:
        """The quotient, rounded toward zero, and the remainder. A divisor of 0 counts as 1."""
        y, reach = self.choose(self.eq(y, 0), 1, y), max(map(abs, self.bounds(x)))
        divisor, quotient = self._term(y), self._variable(-reach, reach)
        self.inner.add_clause([divisor.at_most(-1), divisor.at_least(1)], b"")
        Quotient(self.inner, self._term(x), divisor, self._term(quotient), b"")
        whole = self._variable(-reach, reach)
        Product(self.inner, self._term(quotient), divisor, self._term(whole), b"")
        return quotient, x - whole

    def bounds(self, number: Number) -> tuple[int, int]:
        trail, given = self.inner.trail, total([number])
        ends = [sorted((c * trail.lb(x), c * trail.ub(x))) for x, c in given.coefs.items()]
        return given.constant + sum(e[0] for e in ends), given.constant + sum(e[1] for e in ends)

    def _variable(self, lb: int, ub: int) -> Sum:
        if max(-lb, ub) > MAX_VALUE:
            raise InputError("a part of it can pass 10^12, the most that the solver takes")
        self.inner.require_room(1)
        return Sum({self.inner.trail.add_variable(lb, ub): 1}, 0)

    def _boolean(self) -> int:
        return self.le(1, self._variable(0, 1))

    def _term(self, number: Sum) -> Term:
        if not number.coefs:
            return self.inner.term(number.constant)
        if number.constant or list(number.coefs.values()) != [1]:
            named = self._variable(*self.bounds(number))
            self._keep_zero(TRUE, named - number)
            number = named
        return self._products(number)[0][1]

    def _products(self, number: Sum) -> list[tuple[int, Term]]:
        return [(coef, Term(self.inner.trail, view, 0)) for view, coef in number.coefs.items()]

    def _keep_at_most_zero(self, guard: int, number: Sum) -> None:
        post_at_most(
            self.inner, guard, *inequality(self._products(number), -number.constant), "", ""
        )

    def _keep_zero(self, guard: int, number: Sum) -> None:
        self._keep_at_most_zero(guard, number)
        self._keep_at_most_zero(guard, number * -1)
