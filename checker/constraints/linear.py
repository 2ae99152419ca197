"""`linear`: the weighted sum compares to `rhs`, or the guard is false."""

from ...traces.literals import parse_literal
from ...traces.records import Linear
from .facts import Case, Fact, Row, Source, require_distinct, some_case
from .formulas import Formulas, compare, number, sum_of
from .slots import constant, joined, truth
from .values import COMPARE, Values, holds, unordered, values_of


def formula(linear: Linear, formulas: Formulas) -> str:
    products = zip(linear.coefs, formulas.operands(linear.vars), strict=True)
    term = compare(
        sum_of([f"(* {number(c)} {x})" for c, x in products]), linear.op, number(linear.rhs)
    )
    if linear.guard is None:
        return term
    return f"(=> {formulas.literal(parse_literal(linear.guard))} {term})"


def violation(linear: Linear, values: Values) -> str | None:
    if linear.guard is not None and not holds(parse_literal(linear.guard), values):
        return None
    total = sum([c * x for c, x in zip(linear.coefs, values_of(linear.vars, values), strict=True)])
    if COMPARE[linear.op](total, linear.rhs):
        return None
    return f"its sum is {total}, which is not {linear.op} {linear.rhs}"


def outline(linear: Linear) -> object:
    guard = None if linear.guard is None else parse_literal(linear.guard).canonical()
    return unordered(zip(linear.vars, linear.coefs, strict=True)), linear.op, linear.rhs, guard


class Facts(Source):
    """Beside the basics, `edge` [i, j, k] is basic k with the terms i and j as one difference."""

    def state_basics(self) -> list[Fact]:
        return self._about(self.products())

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        i, j, which = numbers
        require_distinct([i, j])
        products = self.products()
        others = [slot for k, slot in enumerate(products) if k not in (i, j)]
        return self._about([joined(products[i], products[j], self.terms), *others])[which]

    def products(self) -> Row:
        pairs = zip(self.slots(self.record.vars), self.record.coefs, strict=True)
        return [slot.times(coef) for slot, coef in pairs]

    def _about(self, products: Row) -> list[Fact]:
        linear: Linear = self.record
        escape: list[Case] = []
        if linear.guard is not None:
            escape.append([[truth(self.terms.atom(linear.guard).negation())]])
        if linear.op == "!=":
            sides = [
                _at_least(products, 1, linear.rhs + 1),
                _at_least(products, -1, 1 - linear.rhs),
            ]
            return [some_case([*escape, *[[side] for side in sides]])]
        signs = (-1,) if linear.op == "<=" else (-1, 1)
        return [some_case([*escape, [_at_least(products, s, s * linear.rhs)]]) for s in signs]


def _at_least(products: Row, sign: int, value: int) -> Row:
    first, *others = products or [constant(0)]
    return [first.times(sign, -value), *[slot.times(sign) for slot in others]]
