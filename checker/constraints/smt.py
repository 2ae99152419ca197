"""`smt`: the user's formula is true."""

import operator
import time
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import pairwise
from math import prod
from typing import Final

from ...traces import records
from ...traces.smt_terms import BOOL, Node, parse_formula
from .. import constraints
from ..kernel.smt import Smt
from ..kernel.terms import Terms
from .facts import Fact, Form, Source, require
from .formulas import Formulas
from .smt_parts import Parts
from .values import UndecidedError, Values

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


class Facts(Source):
    """Anyone may propose a consequence of the formula. It is kept only if z3 proves it.

    The one kind of fact, `excluded`, is the last that `exclude` has proved.
    """

    def __init__(self, record: records.Smt, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.implied: Final[list[Source]] = []  # a step that cites this one may use them too
        self._parts: Parts | None = None
        self._excluded: Fact | None = None

    def parts(self) -> Parts:
        if self._parts is None:
            self._parts = Parts(outline(self.record), tuple(self.record.vars))
        return self._parts

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind != "excluded" or self._excluded is None:
            return super().consequence(kind, numbers)
        return self._excluded

    def imply(self, other: records.Constraint, smt: Smt, deadline: float) -> bool:
        """Add the constraint to `implied`, if it holds wherever this one does."""
        require(set(other.names()) <= set(self.record.vars))
        formulas = Formulas()
        stated = [self._outer_formula(self.constraint(), formulas)]
        stated.append(f"(not {constraints.formula(other, formulas)})")
        proved = smt.refutes(stated, len(formulas.numbers), deadline)
        if proved:
            self.implied.append(constraints.source_of(other, self.terms))
        return proved

    def exclude(
        self, case: str, steps: list[tuple[list[int], str]], smt: Smt, deadline: float
    ) -> bool:
        """Prove that the formula is false in this case, which is a formula over the aliases.

        A step has the indices of some parts, and a lemma over their names. The lemma must follow
        from those parts, the case and the lemma before it. The last lemma must be `false`.
        """
        parts, known = self.parts(), Node("true", BOOL)
        supposed = parse_formula(case, tuple(parts.aliases.values()))
        for indices, text in steps:
            lemma, formulas = parse_formula(text, tuple(parts.names)), Formulas()
            nodes = [supposed, known, *[parts.parts[k] for k in indices]]
            stated = [text_of(node, formulas, {}) for node in [*nodes, Node("not", BOOL, (lemma,))]]
            if not smt.refutes(stated, len(formulas.numbers), deadline):
                return False
            known = lemma
        require(known.op == "false")
        formulas = Formulas()
        formulas.operands(parts.aliases.values())
        form = Form(len(parts.aliases), (), f"(not {text_of(supposed, formulas, {})})")
        self._excluded = Fact(form, self.slots(tuple(parts.aliases)))
        return True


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
