"""Boolean formulas over integer comparisons, in which the builtins are stated.

Negation is pushed inward and constants are folded as a formula is built.
"""

from collections.abc import Iterable
from typing import Final, NamedTuple

from ...traces.errors import InputError
from ...traces.limits import MAX_DIGITS
from ...traces.records import Constraint, Operand

_TOO_LARGE: Final[int] = 10**MAX_DIGITS
Monomial = tuple[str, ...]
Product = tuple[Operand, ...]


class Relation(NamedTuple):
    """The sum of coefficient times monomial is `<=`, `==` or `!=` the right-hand side."""

    terms: dict[Monomial, int]
    op: str
    rhs: int


class Junction(NamedTuple):
    op: str  # "and" or "or"
    parts: list["Formula"]


class Opaque(NamedTuple):
    """An SMT-LIB term."""

    text: str
    names: tuple[str, ...]


class Stated(NamedTuple):
    """A whole record. It may stand only in conjunctions."""

    record: Constraint


Formula = Relation | Junction | Opaque | Stated
TRUE: Final = Junction("and", [])
FALSE: Final = Junction("or", [])


def compare(products: Iterable[Product], op: str, rhs: int = 0) -> Formula:
    """The sum of some products of variables and integers. `op` may also be `<`, `>=` or `>`."""
    sign = -1 if op in (">=", ">") else 1
    rhs = sign * rhs - (op in ("<", ">"))
    op = op if op in ("==", "!=") else "<="
    terms: dict[Monomial, int] = {}
    for product in products:
        coef, names = sign, []
        for factor in product:
            if isinstance(factor, str):
                names.append(factor)
            else:
                coef = _within_limit(coef * factor)
        monomial = tuple(sorted(names))
        terms[monomial] = terms.get(monomial, 0) + coef
    rhs -= terms.pop((), 0)
    terms = {monomial: coef for monomial, coef in terms.items() if coef}
    if terms:
        _within_limit(max(abs(rhs) + 1, *map(abs, terms.values())))
        return Relation(terms, op, rhs)
    return TRUE if {"<=": rhs >= 0, "==": rhs == 0, "!=": rhs != 0}[op] else FALSE


def _within_limit(number: int) -> int:
    if abs(number) >= _TOO_LARGE:
        raise InputError(f"its constants make a number of more than {MAX_DIGITS} digits")
    return number


def relate(x: Operand, op: str, y: Operand) -> Formula:
    return compare([(x,), (-1, y)], op)


def true(boolean: Operand) -> Formula:
    return relate(boolean, ">=", 1)


def all_of(parts: Iterable[Formula]) -> Formula:
    return _junction("and", parts)


def any_of(parts: Iterable[Formula]) -> Formula:
    return _junction("or", parts)


def _junction(op: str, parts: Iterable[Formula]) -> Formula:
    flat: list[Formula] = []
    for part in parts:
        if not isinstance(part, Junction) or (part.parts and part.op != op):
            flat.append(part)
        elif part.op == op:
            flat += part.parts
        else:
            return part  # false in a conjunction, or true in a disjunction
    return flat[0] if len(flat) == 1 else Junction(op, flat)


def negation(formula: Formula) -> Formula:
    if isinstance(formula, Opaque):
        return Opaque(f"(not {formula.text})", formula.names)
    if isinstance(formula, Junction):
        return Junction("or" if formula.op == "and" else "and", list(map(negation, formula.parts)))
    assert isinstance(formula, Relation)
    terms, op, rhs = formula
    if op == "<=":
        return Relation({monomial: -coef for monomial, coef in terms.items()}, op, -rhs - 1)
    return Relation(terms, "!=" if op == "==" else "==", rhs)


def implies(condition: Formula, consequence: Formula) -> Formula:
    return any_of([negation(condition), consequence])


def iff(left: Formula, right: Formula) -> Formula:
    return all_of([implies(left, right), any_of([left, negation(right)])])


def spelled(operand: Operand) -> str:
    """As SMT-LIB has it."""
    if isinstance(operand, str):
        return f"|{operand}|" if "[" in operand else operand
    return str(operand) if operand >= 0 else f"(- {-operand})"


def opaque(template: str, *operands: Operand) -> Opaque:
    """The template has `{0}`, `{1}` and so on for the operands."""
    names = tuple(x for x in operands if isinstance(x, str))
    return Opaque(template.format(*map(spelled, operands)), names)
