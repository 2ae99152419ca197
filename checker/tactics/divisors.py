"""Steers z3 to a witness that divides by no zero, since only such a one can be confirmed."""

from ...traces.records import Constraint, Smt
from ...traces.smt_terms import BOOL, INT, Node, parse_formula


def nonzero_divisors(cited: list[Constraint]) -> list[Node]:
    formulas = [c for c in cited if isinstance(c, Smt)]
    return [term for c in formulas for term in _conditions(parse_formula(c.formula, tuple(c.vars)))]


def _conditions(node: Node) -> list[Node]:
    if node.op in ("exists", "forall"):
        return []
    outer = node.args[:-1] if node.op == "let" else node.args
    conditions = [condition for arg in outer for condition in _conditions(arg)]
    if node.op == "let" and (inner := _conditions(node.args[-1])):
        conditions.append(Node("let", BOOL, (*outer, Node("and", BOOL, tuple(inner)))))
    if node.op in ("div", "mod"):
        conditions += [Node("distinct", BOOL, (arg, Node("integer", INT))) for arg in node.args[1:]]
    return conditions
