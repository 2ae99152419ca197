"""The truth value of an `smt` constraint."""

from functools import reduce
from itertools import combinations, pairwise
from typing import Any

from ...traces.errors import InputError
from ...traces.records import Smt
from ...traces.smt_terms import BOOL, Node, parse_formula
from ..engine.lits import FALSE, TRUE, negate
from .expressions import Expressions, Sum, total


def smt_truth(e: Expressions, c: Smt) -> int:
    truth: int = _built(e, parse_formula(c.formula, tuple(c.vars)), {})
    return truth


def _built(e: Expressions, node: Node, bound: dict[int | str, Any]) -> Any:  # noqa: ANN401
    """A truth value or a Sum, by the node's sort."""
    if node.op in ("integer", "variable"):
        return e.of(node.value)
    if node.op == "bound":
        return bound[node.value]
    if node.op in ("exists", "forall"):
        raise InputError("the solver takes no formula with a quantifier")
    if node.op == "let":
        bound.update({leaf.value: _built(e, term, bound) for leaf, term in node.bindings()})
        return _built(e, node.args[-1], bound)
    args = [_built(e, arg, bound) for arg in node.args]
    if not args or node.args[-1].sort == BOOL:
        return _of_truths(e, node.op, args)
    return _of_numbers(e, node.op, args)


def _of_truths(e: Expressions, op: str, args: list[int]) -> int:
    match op:
        case "true" | "false":
            return TRUE if op == "true" else FALSE
        case "not":
            return negate(args[0])
        case "and":
            return e.all_of(args)
        case "or":
            return e.any_of(args)
        case "=>":
            return e.implies(e.all_of(args[:-1]), args[-1])
        case "xor":
            return reduce(lambda a, b: negate(e.iff(a, b)), args)
        case "=":
            return e.all_of(e.iff(a, b) for a, b in pairwise(args))
        case "distinct":
            return e.all_of(negate(e.iff(a, b)) for a, b in combinations(args, 2))
    return e.all_of([e.implies(args[0], args[1]), e.any_of([args[0], args[2]])])


def _of_numbers(e: Expressions, op: str, args: list[Any]) -> Sum | int:
    match op:
        case "+":
            return total(args)
        case "-":
            return total(args[:1]) - total(args[1:]) if args[1:] else total(args) * -1
        case "*":
            return total([reduce(e.times, args)])
        case "abs":
            return e.absolute(args[0])
        case "ite":
            return e.choose(*args)
        case "div":
            return total([reduce(lambda x, y: _euclidean(e, x, y)[0], args)])
        case "mod":
            return _euclidean(e, *args)[1]
        case "distinct":
            return e.all_of(negate(e.eq(a, b)) for a, b in combinations(args, 2))
    return e.all_of(e.compare(a, "==" if op == "=" else op, b) for a, b in pairwise(args))


def _euclidean(e: Expressions, x: Sum, y: Sum) -> tuple[Sum, Sum]:
    """In SMT-LIB a remainder is never negative."""
    quotient, rest = e.divided(x, y)
    short = e.le(rest, -1)
    step = e.choose(short, e.choose(e.le(0, y), 1, -1), 0)
    return quotient - step, rest + e.choose(short, e.absolute(y), 0)
