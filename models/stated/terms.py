"""Integer expressions: polynomials where they can be, and otherwise SMT-LIB."""

from itertools import product
from typing import Final, NamedTuple

from ...traces.errors import InputError
from ...traces.records import Operand
from ..flatzinc.logic import (
    FALSE,
    TRUE,
    Formula,
    Opaque,
    Product,
    all_of,
    compare,
    spelled,
)
from ..flatzinc.lowering import as_smt

_MAX_PRODUCTS: Final = 1000
_MAX_TEXT: Final = 10**6
_FUNCTIONS: Final = {"==": "=", "!=": "distinct"}


class Term(NamedTuple):
    """It has a value only where it is `defined`; elsewhere a comparison of it is false."""

    products: list[Product] | None
    text: str
    names: tuple[str, ...] = ()
    defined: Formula = TRUE


def term_of(operand: Operand) -> Term:
    return Term([(operand,)], spelled(operand), (operand,) if isinstance(operand, str) else ())


def applied(template: str, *terms: Term, products: list[Product] | None = None) -> Term:
    text = template.format(*(term.text for term in terms))
    if len(text) > _MAX_TEXT:
        raise InputError("the expression is too large")
    names = tuple(dict.fromkeys(name for term in terms for name in term.names))
    return Term(products, text, names, all_of(term.defined for term in terms))


def plus(a: Term, b: Term) -> Term:
    both = None if a.products is None or b.products is None else a.products + b.products
    return applied("(+ {} {})", a, b, products=both)


def times(a: Term, b: Term) -> Term:
    both = None
    if a.products and b.products and len(a.products) * len(b.products) <= _MAX_PRODUCTS:
        both = [x + y for x, y in product(a.products, b.products)]
    return applied("(* {} {})", a, b, products=both)


def minus(a: Term) -> Term:
    return times(term_of(-1), a)


def divided(function: str, a: Term, b: Term) -> Term:
    """`div` or `mod`, toward zero as in MiniZinc."""
    body = f"(ite (>= n 0) ({function} n d) (- ({function} (- n) d)))"
    made = applied(f"(let ((n {{}}) (d {{}})) (ite (= d 0) 0 {body}))", a, b)
    return made._replace(defined=all_of([made.defined, compared(b, "!=", term_of(0))]))


def extreme(op: str, a: Term, b: Term) -> Term:
    return applied(f"(let ((a {{}}) (b {{}})) (ite ({op} a b) a b))", a, b)


def item_of(array: list[Term], index: Term) -> Term:
    """It counts from 1."""
    made = term_of(0)
    for place, item in enumerate(array, 1):
        made = applied(f"(ite (= {{}} {place}) {{}} {{}})", index, item, made)
    within = [compared(index, ">=", term_of(1)), compared(index, "<=", term_of(len(array)))]
    return made._replace(defined=all_of([made.defined, *within]))


def counted(formula: Formula) -> Term:
    """1 or 0."""
    if formula in (TRUE, FALSE):
        return term_of(int(formula == TRUE))
    smt = as_smt(formula)
    return Term(None, f"(ite {smt.formula} 1 0)", smt.vars)


def compared(a: Term, op: str, b: Term) -> Formula:
    gap = plus(a, minus(b))
    if gap.products is not None:
        return all_of([gap.defined, compare(gap.products, op)])
    return all_of([gap.defined, Opaque(f"({_FUNCTIONS.get(op, op)} {a.text} {b.text})", gap.names)])
