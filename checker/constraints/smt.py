"""`smt`: the user's formula is true."""

import operator
import time
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import pairwise
from math import prod
from typing import Final

from ...traces import records
from ...traces.smt_terms import Node, parse_formula
from ..kernel.smt import Smt
from . import smt_facts
from .formulas import Formulas
from .smt_text import text_of
from .values import UndecidedError, Values

Facts = smt_facts.Facts

_SECONDS: Final = 10.0
_CHAINED: Final[dict[str, Callable[[int, int], bool]]] = {
    "=": operator.eq,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}
_FUNCTIONS: Final[dict[str, Callable[[list[int]], int]]] = {
    "true": lambda _: True,
    "false": lambda _: False,
    "not": lambda args: not args[0],
    "xor": lambda args: sum(args) % 2,
    "distinct": lambda args: len(set(args)) == len(args),
    "+": sum,
    "-": lambda args: args[0] - sum(args[1:]) if args[1:] else -args[0],
    "*": prod,
    "abs": lambda args: abs(args[0]),
    "mod": lambda args: args[0] % abs(args[1]),  # in SMT-LIB a remainder is never negative
    "div": lambda args: reduce(lambda a, b: (a - a % abs(b)) // b, args),
}


class _QuantifiedError(Exception):
    pass


def outline(constraint: records.Smt) -> Node:
    return parse_formula(constraint.formula, tuple(constraint.vars))


def formula(constraint: records.Smt, formulas: Formulas) -> str:
    return text_of(outline(constraint), formulas, {})


def violation(constraint: records.Smt, values: Values) -> str | None:
    """By plain evaluation. Only a quantifier or a division by zero, whose value SMT-LIB leaves
    open, sends the question to z3."""
    node, false = outline(constraint), "its formula is false"
    try:
        return None if _value(node, values, {}) else false
    except (ZeroDivisionError, _QuantifiedError):
        term = text_of(node, Formulas(), values)
    for fault, opposite in ((false, term), (None, f"(not {term})")):
        if Smt().refutes([opposite], 0, time.monotonic() + _SECONDS):
            return fault
    raise UndecidedError("it depends on a division by zero, or on a quantifier that is too hard")


def term_value(term: Node, values: Values) -> int:
    """For a term with no quantifier and no division by zero."""
    return _value(term, values, {})


def _value(node: Node, values: Mapping[str, int], bound: dict[int | str, int]) -> int:
    op, args = node.op, node.args
    if op == "integer":
        return int(node.value)
    if op == "variable":
        return values[str(node.value)]
    if op == "bound":
        return bound[node.value]
    if op in ("exists", "forall"):
        raise _QuantifiedError
    if op == "let":
        for leaf, term in node.bindings():
            bound[leaf.value] = _value(term, values, bound)
        return _value(args[-1], values, bound)
    if op == "ite":
        return _value(args[1] if _value(args[0], values, bound) else args[2], values, bound)
    results = (_value(arg, values, bound) for arg in args)  # lazily, so a guard can spare a divisor
    if op in ("and", "or"):
        return all(results) if op == "and" else any(results)
    if op == "=>":
        return not all(next(results) for _ in args[1:]) or next(results)
    if op in _CHAINED:
        return all(_CHAINED[op](a, b) for a, b in pairwise(results))
    return _FUNCTIONS[op](list(results))
