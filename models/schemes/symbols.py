"""Symbolic integers and conditions, which Python's operators build into SMT-LIB terms."""

from collections.abc import Mapping
from typing import NoReturn

from ...traces.smt_terms import BOOL, INT, Node


def _no_truth_value() -> NoReturn:
    raise TypeError(
        "a symbolic value is neither true nor false; for and, or, not, if, min and max "
        "write &, |, ~, s.choose, s.min and s.max, and for a <= b < c write (a <= b) & (b < c)"
    )


class Condition:
    """A comparison also has `relation`: a Number, and how that compares with 0."""

    def __init__(self, node: Node, relation: "tuple[Number, str] | None" = None) -> None:
        self.node = node
        self.relation = relation

    @staticmethod
    def of(value: object) -> "Condition":
        if isinstance(value, bool):
            return Condition(Node(str(value).lower(), BOOL))
        if not isinstance(value, Condition):
            raise TypeError(
                f"expected a condition, such as j.lst < i.ect, not {type(value).__name__}"
            )
        return value

    def __and__(self, other: object) -> "Condition":
        return Condition(Node("and", BOOL, (self.node, Condition.of(other).node)))

    def __or__(self, other: object) -> "Condition":
        return Condition(Node("or", BOOL, (self.node, Condition.of(other).node)))

    __rand__, __ror__ = __and__, __or__

    def __eq__(self, other: object) -> "Condition":  # type: ignore[override]
        return self & other | ~self & ~Condition.of(other)

    def __ne__(self, other: object) -> "Condition":  # type: ignore[override]
        return ~(self == other)

    def __invert__(self) -> "Condition":
        return Condition(Node("not", BOOL, (self.node,)))

    def __bool__(self) -> bool:
        _no_truth_value()


class Number:
    """`known` plus multiples of `starts`. The two are kept apart so that a literal can be told."""

    def __init__(self, known: Node, starts: Mapping[str, int] | None = None) -> None:
        self.known = known
        self.starts = {name: coef for name, coef in (starts or {}).items() if coef}

    @staticmethod
    def of(value: object) -> "Number":
        if isinstance(value, int):
            return Number(Node("integer", INT, value=int(value)))
        if not isinstance(value, Number):
            raise TypeError(f"expected an integer or a symbolic one, not {type(value).__name__}")
        return value

    def node(self) -> Node:
        products = [
            Node("*", INT, (Number.of(coef).known, Node("variable", INT, value=name)))
            for name, coef in self.starts.items()
        ]
        return Node("+", INT, (self.known, *products)) if products else self.known

    def without_starts(self) -> Node:
        if self.starts:
            raise TypeError("a task's start or end can only be added, subtracted and compared")
        return self.known

    def __add__(self, other: object) -> "Number":
        that = Number.of(other)
        starts = {
            x: self.starts.get(x, 0) + that.starts.get(x, 0) for x in self.starts | that.starts
        }
        return Number(Node("+", INT, (self.known, that.known)), starts)

    def __mul__(self, other: object) -> "Number":
        if isinstance(other, int):
            starts = {name: coef * other for name, coef in self.starts.items()}
            return Number(Node("*", INT, (self.known, Number.of(other).known)), starts)
        return Number(Node("*", INT, (self.without_starts(), Number.of(other).without_starts())))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Number":
        return self * -1

    def __sub__(self, other: object) -> "Number":
        return self + -Number.of(other)

    def __rsub__(self, other: object) -> "Number":
        return -self + other

    def __floordiv__(self, divisor: object) -> "Number":
        if not isinstance(divisor, int) or divisor <= 0:
            raise TypeError("// and % take only a positive integer on their right")
        return Number(Node("div", INT, (self.without_starts(), Number.of(divisor).known)))

    def __mod__(self, divisor: int) -> "Number":
        return self - self // divisor * divisor

    def _compared(self, op: str, other: object) -> Condition:
        difference = self - other
        function = {"==": "=", "!=": "distinct"}.get(op, op)
        node = Node(function, BOOL, (difference.node(), Number.of(0).known))
        return Condition(node, (difference, op))

    def __le__(self, other: object) -> Condition:
        return self._compared("<=", other)

    def __ge__(self, other: object) -> Condition:
        return self._compared(">=", other)

    def __lt__(self, other: object) -> Condition:
        return self + 1 <= other

    def __gt__(self, other: object) -> Condition:
        return self - 1 >= other

    def __eq__(self, other: object) -> Condition:  # type: ignore[override]
        return self._compared("==", other)

    def __ne__(self, other: object) -> Condition:  # type: ignore[override]
        return self._compared("!=", other)

    def __bool__(self) -> bool:
        _no_truth_value()


def symbol(name: str) -> Number:
    return Number(Node("variable", INT, value=name))
