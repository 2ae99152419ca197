"""The value of an `smt` formula with no quantifier. A divisor of 0 counts as 1."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import combinations, pairwise
from typing import Final

from ...traces.smt_terms import Node


def _div(x: int, y: int) -> int:
    return -(x // -y) if y < 0 else x // (y or 1)


_FOLDED: Final[dict[str, Callable[[int, int], int]]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "div": _div,
    "mod": lambda x, y: x - (y or 1) * _div(x, y),
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
}
_CHAINED: Final = {"=": "eq", "<=": "le", "<": "lt", ">=": "ge", ">": "gt"}


def evaluated(node: Node, values: Mapping[str, int]) -> int:
    op = node.op
    if op == "integer":
        return int(node.value)
    if op in ("variable", "bound"):
        return values[str(node.value)]
    if op == "let":
        bound = {str(leaf.value): evaluated(term, values) for leaf, term in node.bindings()}
        return evaluated(node.args[-1], {**values, **bound})
    args = [evaluated(arg, values) for arg in node.args]
    match op, args:
        case "true" | "false", _:
            return op == "true"
        case "-" | "abs" | "not", [x]:
            return {"-": -x, "abs": abs(x), "not": not x}[op]
        case "ite", [condition, then, otherwise]:
            return then if condition else otherwise
        case "=>", [*conditions, last]:
            return last or not all(conditions)
        case "distinct", _:
            return all(x != y for x, y in combinations(args, 2))
    if op in _CHAINED:
        return all(getattr(operator, _CHAINED[op])(x, y) for x, y in pairwise(args))
    return reduce(_FOLDED[op], args)
