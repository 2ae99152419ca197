"""A parsed `smt` formula as z3 is told it."""

from ...traces.smt_terms import Node
from .formulas import Formulas
from .values import Values


def text_of(node: Node, formulas: Formulas, values: Values) -> str:
    """A parsed formula, with these values in place of their variables."""
    op, value = node.op, node.value
    if op in ("integer", "variable"):
        return formulas.operand(values.get(value, value) if isinstance(value, str) else value)
    if op == "bound":
        return f"b{value}"
    if op == "let":
        inner = [f"(b{x.value} {text_of(term, formulas, values)})" for x, term in node.bindings()]
    elif op in ("exists", "forall"):
        inner = [f"(b{leaf.value} {leaf.sort})" for leaf in node.args[:-1]]
    else:
        inner = [text_of(arg, formulas, values) for arg in node.args]
        return f"({op} {' '.join(inner)})" if inner else op
    return f"({op} ({' '.join(inner)}) {text_of(node.args[-1], formulas, values)})"
