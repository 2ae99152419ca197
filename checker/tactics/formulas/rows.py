"""The linear inequalities in the parts of a formula, however they are spelled."""

from itertools import pairwise
from typing import Final

from ....traces.smt_terms import INT, Node
from ...constraints.smt_parts import Parts

Sum = dict[str, int]  # coefficients by name; as a row, it is at most 0
CONSTANT: Final = ""  # the name of 1
_OPPOSITE: Final = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "=": "distinct", "distinct": "="}


class Rows:
    """A name that is defined as a sum is replaced by that sum."""

    def __init__(self, parts: Parts) -> None:
        self._sums: Final[dict[str, Sum]] = {}
        for name, index in parts.defined.items():
            total = self.sum_of(parts.parts[index].args[1])
            if total is not None:
                self._sums[name] = total

    def sum_of(self, node: Node) -> Sum | None:
        if node.op == "integer":
            return {CONSTANT: int(node.value)}
        if node.op == "variable":
            return self._sums.get(str(node.value), {str(node.value): 1})
        if node.op not in ("+", "-", "*"):
            return None
        sums = [total for total in [self.sum_of(arg) for arg in node.args] if total is not None]
        if len(sums) < len(node.args):
            return None
        result = sums[0]
        for other in sums[1:]:
            if node.op != "*":
                result = added(result, other, 1 if node.op == "+" else -1)
            elif not names_in(other):
                result = added({}, result, other.get(CONSTANT, 0))
            elif not names_in(result):
                result = added({}, other, result.get(CONSTANT, 0))
            else:
                return None
        return added({}, result, -1) if node.op == "-" and len(sums) == 1 else result

    def all_of(self, node: Node) -> list[Sum]:
        """Rows that follow from a comparison."""
        while node.op == "not" and node.args[0].op in _OPPOSITE and len(node.args[0].args) == 2:
            node = node.args[0]._replace(op=_OPPOSITE[node.args[0].op])
        if node.op not in _OPPOSITE or node.op == "distinct" or node.args[0].sort != INT:
            return []
        rows: list[Sum] = []
        for a, b in pairwise([self.sum_of(arg) for arg in node.args]):
            if a is not None and b is not None:
                gap = {CONSTANT: int(node.op in ("<", ">"))}
                if node.op in ("<=", "<", "="):
                    rows.append(added(added(a, b, -1), gap, 1))
                if node.op in (">=", ">", "="):
                    rows.append(added(added(b, a, -1), gap, 1))
        return rows

    def one_of(self, node: Node, true: bool) -> list[Sum] | None:
        """Rows of which one holds exactly if the term has this value."""
        op, args = node.op, node.args
        if op == "not":
            return self.one_of(args[0], not true)
        if op == ("or" if true else "and") or (op == "=>" and true):
            last = len(args) - 1
            ways = [self.one_of(x, true and (op != "=>" or k == last)) for k, x in enumerate(args)]
            return None if None in ways else [row for way in ways for row in way or []]
        if op not in _OPPOSITE or len(args) != 2:
            return None
        op = op if true else _OPPOSITE[op]
        ops = ["<", ">"] if op == "distinct" else [] if op == "=" else [op]
        return [row for each in ops for row in self.all_of(node._replace(op=each))] or None


def added(a: Sum, b: Sum, factor: int) -> Sum:
    total = dict(a)
    for name, coef in b.items():
        total[name] = total.get(name, 0) + factor * coef
    return {name: coef for name, coef in total.items() if coef}


def names_in(total: Sum) -> list[str]:
    return [name for name in total if name != CONSTANT]
