"""The words in which constraints are told to z3: SMT-LIB terms.

No text from a file gets into a term: variables are numbered, and all else is an integer or an
operator from a fixed list.
"""

from collections.abc import Iterable
from typing import Final

from ...traces.literals import Literal
from ...traces.records import Operand

_FUNCTIONS: Final = {">=": ">=", "<=": "<=", "==": "=", "!=": "distinct"}


def number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def compare(left: str, op: str, right: str) -> str:
    return f"({_FUNCTIONS[op]} {left} {right})"


def any_of(terms: Iterable[str]) -> str:
    return f"(or false {' '.join(terms)})"


def all_of(terms: Iterable[str]) -> str:
    return f"(and true {' '.join(terms)})"


def sum_of(terms: Iterable[str]) -> str:
    return f"(+ 0 {' '.join(terms)})"


class Formulas:
    """Writes terms over the constants x0, x1, ..., one for each variable that it meets."""

    def __init__(self) -> None:
        self.numbers: Final[dict[str, int]] = {}

    def operand(self, operand: Operand) -> str:
        if isinstance(operand, int):
            return number(operand)
        return f"x{self.numbers.setdefault(operand, len(self.numbers))}"

    def operands(self, operands: Iterable[Operand]) -> list[str]:
        return [self.operand(x) for x in operands]

    def term(self, x: str, y: str | None) -> str:
        return self.operand(x) if y is None else f"(- {self.operand(x)} {self.operand(y)})"

    def literal(self, literal: Literal) -> str:
        return compare(self.term(literal.x, literal.y), literal.op, number(literal.value))

    def boolean(self, name: str) -> str:
        return f"(<= 0 {self.operand(name)} 1)"

    def outside(self, name: str, lo: int, hi: int) -> str:
        return f"(not (<= {number(lo)} {self.operand(name)} {number(hi)}))"

    def equal(self, left: Iterable[Operand], right: Iterable[Operand]) -> str:
        pairs = zip(self.operands(left), self.operands(right), strict=True)
        return all_of([f"(= {a} {b})" for a, b in pairs])


def tally(conditions: Iterable[str]) -> str:
    """How many of them hold."""
    return sum_of([f"(ite {condition} 1 0)" for condition in conditions])


def looked_up(index: str, first: int, items: list[str], otherwise: str) -> str:
    """The item at the index, where they count from `first`."""
    tests = [f"(ite (= {index} {number(first + k)}) {item} " for k, item in enumerate(items)]
    return "".join(tests) + otherwise + ")" * len(items)


def letting(definitions: list[tuple[str, str]], body: str) -> str:
    """Each definition may use those before it. Unlike a new constant, it survives negation."""
    opened = [f"(let (({name} {term})) " for name, term in definitions]
    return "".join(opened) + body + ")" * len(definitions)
