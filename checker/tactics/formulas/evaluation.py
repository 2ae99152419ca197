"""Terms without binders as functions, for evaluating them many times."""

import operator
from collections.abc import Callable
from typing import Final

from ....traces.smt_terms import Node
from ...constraints.smt import term_value

Function = Callable[[dict[str, int]], int]
_BINARY: Final[dict[str, Callable[[int, int], int]]] = {
    "=": operator.eq,
    "distinct": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "+": operator.add,
    "-": operator.sub,
}


def function_of(node: Node) -> Function:
    """A division by zero may come out as anything."""
    op, args = node.op, node.args
    if op == "variable":
        return operator.itemgetter(str(node.value))
    if op == "integer":
        constant = int(node.value)
        return lambda _: constant
    if op == "ite":
        test, then, otherwise = [function_of(arg) for arg in args]
        return lambda values: then(values) if test(values) else otherwise(values)
    if op in _BINARY and len(args) == 2:
        apply, left, right = _BINARY[op], function_of(args[0]), function_of(args[1])
        return lambda values: apply(left(values), right(values))
    if op in ("and", "or", "=>"):
        functions = [function_of(arg) for arg in args]
        stops = [op == "or"] * (len(args) - 1) + [op != "and"]
        return lambda values: _stops(functions, stops, values) != (op == "and")
    return lambda values: _plainly(node, values)


def _stops(functions: list[Function], stops: list[bool], values: dict[str, int]) -> bool:
    for index, function in enumerate(functions):
        if bool(function(values)) == stops[index]:
            return True
    return False


def _plainly(node: Node, values: dict[str, int]) -> int:
    try:
        return term_value(node, values)
    except ZeroDivisionError:
        return 0


def leaves(node: Node, op: str) -> list[int | str]:
    """The values of those of one kind, each once."""
    found: dict[int | str, None] = {}
    waiting = [node]
    while waiting:
        node = waiting.pop()
        waiting.extend(node.args[::-1])
        if node.op == op:
            found[node.value] = None
    return list(found)
