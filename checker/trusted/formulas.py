"""What literals and constraints mean, as SMT-LIB terms.

No text from a file gets into a term: variables are numbered, and all else is an integer or an
operator from a fixed list.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from ...traces.literals import Literal, parse_literal
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Disjunctive,
    Element,
    Linear,
    Maximum,
    Operand,
    Smt,
    Table,
    Times,
)
from ...traces.smt_terms import Node, parse_formula
from .resource import Task, has_fixed_sizes, resource_of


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
            case Disjunctive() | Cumulative() if not has_fixed_sizes(constraint):
                return self._variable_sizes(constraint)
            case Disjunctive() | Cumulative():
                resource = resource_of(constraint)
                if resource.has_negative_size:
                    return "false"
                tasks = resource.tasks if positions is None else resource.select(positions)
                if isinstance(constraint, Cumulative):
                    return self._within_capacity(tasks, resource.capacity)
                pairs = combinations(tasks, 2)
                return all_of(self.apart(a, b) for a, b in pairs if resource.excludes(a, b))
            case Element():
                pair = constraint.index, constraint.result
                return any_of([self._equal(pair, item) for item in enumerate(constraint.array)])
            case Table():
                return any_of([self._equal(constraint.vars, row) for row in constraint.rows])
            case Times():
                product = f"(* {self.operand(constraint.x)} {self.operand(constraint.y)})"
                return f"(= {product} {self.operand(constraint.result)})"
            case Maximum():
                result, terms = self.operand(constraint.result), self._all(constraint.vars)
                reached = any_of([f"(>= {x} {result})" for x in terms])
                return all_of([reached, *[f"(<= {x} {result})" for x in terms]])
            case Smt():
                return self.smt(parse_formula(constraint.formula, tuple(constraint.vars)), {})
        raise NotImplementedError(constraint.type)

    def smt(self, node: Node, values: Mapping[str, int]) -> str:
        """A parsed formula, with these values in place of their variables."""
        op, value = node.op, node.value
        if op in ("integer", "variable"):
            return self.operand(values.get(value, value) if isinstance(value, str) else value)
        if op == "bound":
            return f"b{value}"
        if op == "let":
            inner = [f"(b{leaf.value} {self.smt(term, values)})" for leaf, term in node.bindings()]
        elif op in ("exists", "forall"):
            inner = [f"(b{leaf.value} {leaf.sort})" for leaf in node.args[:-1]]
        else:
            inner = [self.smt(arg, values) for arg in node.args]
            return f"({op} {' '.join(inner)})" if inner else op
        return f"({op} ({' '.join(inner)}) {self.smt(node.args[-1], values)})"

    def _all(self, operands: Iterable[Operand]) -> list[str]:
        return [self.operand(x) for x in operands]

    def _equal(self, left: Iterable[Operand], right: Iterable[Operand]) -> str:
        pairs = zip(self._all(left), self._all(right), strict=True)
        return all_of([f"(= {a} {b})" for a, b in pairs])

    def _variable_sizes(self, constraint: Disjunctive | Cumulative) -> str:
        tasks = list(
            zip(self._all(constraint.starts), self._all(constraint.durations), strict=True)
        )
        terms = [f"(>= {p} 0)" for _, p in tasks]
        if isinstance(constraint, Disjunctive):
            for (s, p), (t, q) in combinations(tasks, 2):
                exempt = "" if constraint.strict else f"(= {p} 0) (= {q} 0)"
                terms.append(f"(or {exempt} (<= (+ {s} {p}) {t}) (<= (+ {t} {q}) {s}))")
            return all_of(terms)
        demands, capacity = self._all(constraint.demands), self.operand(constraint.capacity)
        terms += [f"(>= {size} 0)" for size in (*demands, capacity)]
        for now, _ in tasks:
            loads = [
                f"(ite (and (<= {s} {now}) (< {now} (+ {s} {p}))) {demand} 0)"
                for (s, p), demand in zip(tasks, demands, strict=True)
            ]
            terms.append(f"(<= {sum_of(loads)} {capacity})")
        return all_of(terms)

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
