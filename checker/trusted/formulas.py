"""What literals and constraints mean, as SMT-LIB terms.

No text from a file gets into a term: variables are numbered, and all else is an integer.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

from ...traces.literals import Literal, parse_literal
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Disjunctive,
    Linear,
    Operand,
)
from .resource import Task, resource_of


def number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def compare(left: str, op: str, right: str) -> str:
    function = {">=": ">=", "<=": "<=", "==": "=", "!=": "distinct"}[op]
    return f"({function} {left} {right})"


def any_of(terms: Iterable[str]) -> str:
    return f"(or false {' '.join(terms)})"


def all_of(terms: Iterable[str]) -> str:
    return f"(and true {' '.join(terms)})"


def sum_of(terms: Iterable[str]) -> str:
    return f"(+ 0 {' '.join(terms)})"


class Formulas:
    """Writes terms over the constants x0, x1, ..., one for each variable that it meets."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}
        self.constants = 0

    def fresh(self) -> str:
        """A constant that stands nowhere else."""
        self.constants += 1
        return f"x{self.constants - 1}"

    def operand(self, operand: Operand) -> str:
        if isinstance(operand, int):
            return number(operand)
        if operand not in self.numbers:
            self.numbers[operand] = self.constants
            self.fresh()
        return f"x{self.numbers[operand]}"

    def boolean(self, name: str) -> str:
        return f"(<= 0 {self.operand(name)} 1)"

    def literal(self, literal: Literal) -> str:
        term = self.operand(literal.x)
        if literal.y is not None:
            term = f"(- {term} {self.operand(literal.y)})"
        return compare(term, literal.op, number(literal.value))

    def end(self, task: Task) -> str:
        return f"(+ {self.operand(task.start)} {number(task.duration)})"

    def apart(self, a: Task, b: Task) -> str:
        a_first = f"(<= {self.end(a)} {self.operand(b.start)})"
        return f"(or {a_first} (<= {self.end(b)} {self.operand(a.start)}))"

    def constraint(self, constraint: Constraint, positions: Sequence[int] | None = None) -> str:
        """The constraint, or the weaker one that a global puts on only some of its positions."""
        match constraint:
            case Linear():
                return self._linear(constraint)
            case Clause():
                return any_of(self.literal(parse_literal(text)) for text in constraint.lits)
            case AllDifferent():
                wanted = range(len(constraint.vars)) if positions is None else set(positions)
                terms = [self.operand(x) for i, x in enumerate(constraint.vars) if i in wanted]
                return f"(distinct {' '.join(terms)})" if len(terms) > 1 else "true"
            case Disjunctive() | Cumulative():
                resource = resource_of(constraint)
                if resource.has_negative_size:
                    return "false"
                tasks = resource.tasks if positions is None else resource.select(positions)
                if isinstance(constraint, Cumulative):
                    return self._within_capacity(tasks, resource.capacity)
                pairs = combinations(tasks, 2)
                return all_of(self.apart(a, b) for a, b in pairs if resource.excludes(a, b))
        raise NotImplementedError(constraint.type)

    def _linear(self, linear: Linear) -> str:
        products = zip(linear.coefs, linear.vars, strict=True)
        total = sum_of(f"(* {number(c)} {self.operand(x)})" for c, x in products)
        term = compare(total, linear.op, number(linear.rhs))
        if linear.guard is None:
            return term
        return f"(=> {self.literal(parse_literal(linear.guard))} {term})"

    def _within_capacity(self, tasks: list[Task], capacity: int) -> str:
        """The load rises only when a task starts, so those are the times to look at."""
        running = [task for task in tasks if task.duration > 0 and task.demand > 0]
        limits = []
        for starting in running:
            now = self.operand(starting.start)
            loads = [
                f"(ite (and (<= {self.operand(t.start)} {now}) (< {now} {self.end(t)})) "
                f"{number(t.demand)} 0)"
                for t in running
                if t.position != starting.position
            ]
            limits.append(f"(<= {sum_of(loads)} {number(capacity - starting.demand)})")
        return all_of(limits)
