"""A scheme as a rule's strategy, so that the formula which was proved is the one that runs.

docs/schemes.md says which of the rule's tasks and numbers each name of a scheme stands for.
"""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, Final

from ...models.schemes.scheme import Among, Definition, Stated, mentions
from ...models.schemes.symbols import Condition
from ...traces.errors import InputError
from ...traces.smt_terms import Node
from ..disjunctive.strategy import Pruning
from .strategies import HallSet, Stretch

_CLUSTERS: Final = ("c", "cluster")
_FUNCTIONS: Final[dict[str, Callable[[int, int], int]]] = {
    "+": operator.add,
    "*": operator.mul,
    "div": operator.floordiv,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "distinct": operator.ne,
    "and": operator.and_,
    "or": operator.or_,
}


class _Instance:
    """A scheme with the rule's tasks and numbers put in."""

    def __init__(self, stated: Stated, tasks: dict[str, Any], numbers: dict[str, int]) -> None:
        self.stated, self.tasks, self.numbers = stated, tasks, numbers
        self._known: dict[int, int] = {}

    def value(self, node: Node) -> int:
        if id(node) not in self._known:
            self._known[id(node)] = self._computed(node)
        return self._known[id(node)]

    def _computed(self, node: Node) -> int:
        if node.op == "integer":
            return int(node.value)
        if node.op == "variable":
            task, _, part = str(node.value).rpartition(".")
            return int(
                getattr(self.tasks[task], part) if task in self.tasks else self.numbers[part]
            )
        args = [self.value(arg) for arg in node.args]
        if node.op == "ite":
            return args[1] if args[0] else args[2]
        if node.op in ("true", "false", "not"):
            return not args[0] if args else node.op == "true"
        return reduce(_FUNCTIONS[node.op], args)

    def applies(self) -> bool:
        return all(
            self.value(c.node) for c in self.stated.given if not mentions(c.node, self.tasks)
        )

    def relation(self, literal: Condition) -> tuple[list[Any], str, int]:
        """`x op value` as ([x], op, value), and `x - y <= value` as ([x, y], "<=", value)."""
        assert literal.relation is not None
        number, op = literal.relation
        sign = -1 if (op == ">=" if len(number.starts) > 1 else -1 in number.starts.values()) else 1
        names = sorted(number.starts, key=lambda name: -sign * number.starts[name])
        op = op if sign > 0 else {"<=": ">=", ">=": "<="}.get(op, op)
        return [self.tasks[name] for name in names], op, -sign * self.value(number.known)


class SchemeStrategy:
    """Of several schemes under one name, the first that fits a use of the rule explains it."""

    def __init__(self, rule: str) -> None:
        self.definitions: list[Definition] = []
        self._rule = rule
        self._stated: dict[tuple[Definition, tuple[int, ...]], Stated] = {}

    def __call__(self, use: Pruning | Stretch | HallSet) -> None:
        if isinstance(use, HallSet):
            self._explain_hall_set(use)
        else:
            self._explain_tasks(use)

    def _statement(self, definition: Definition, extra: tuple[int, ...]) -> Stated:
        if (definition, extra) not in self._stated:
            self._stated[definition, extra] = definition.stated(extra)
        return self._stated[definition, extra]

    def _fitted(
        self, definition: Definition, sets: dict[str, list[Any]], pruned: object
    ) -> tuple[Stated, dict[str, Any]] | None:
        least = self._statement(definition, ())
        extra = tuple(len(sets[name]) - len(members) for name, members in least.sets.items())
        if min(extra, default=0) < 0:
            return None
        stated = self._statement(definition, extra)
        tasks = {
            symbolic.name: real
            for name, members in stated.sets.items()
            for symbolic, real in zip(members, sets[name], strict=True)
        }
        singles = [task.name for task in stated.tasks if task.name not in tasks]
        if len(singles) > 1:
            raise self._error("may have only one task outside its sets, the one that is pruned")
        return stated, tasks | dict.fromkeys(singles, pruned)

    def _explain_tasks(self, use: Pruning | Stretch) -> None:
        is_conflict = self._rule == "overload" or use.task is None
        fitting = [
            d
            for d in self.definitions
            if (self._statement(d, ()).conclusion is None) == is_conflict
        ]
        if not fitting and isinstance(use, Stretch):
            use.pointwise()
            return
        for definition in fitting:
            least = self._statement(definition, ())
            fitted = self._fitted(definition, _sets_of(use, list(least.sets)), use.task)
            if fitted is not None:
                instance = _Instance(*fitted, self._numbers(use, least.integers))
                if instance.applies():
                    self._apply(instance, use)
                    return
        raise self._error("does not fit a use of the rule: what it takes as given is false there")

    def _numbers(self, use: Pruning | Stretch, names: Sequence[str]) -> dict[str, int]:
        if isinstance(use, Stretch):
            numbers = {"the a": use.start, "the b": use.end, "the capacity": use.capacity}
            end = use.start + 1 if use.task is None else min(use.end, use.task.ect)
            numbers["the t"] = end - 1
        else:
            numbers = {"the T": use.weaken() if "the T" in names else use.bound}
        if unknown := [name.removeprefix("the ") for name in names if name not in numbers]:
            raise self._error(f"has the integer {unknown[0]}, for which the rule has no value")
        return numbers

    def _apply(self, instance: _Instance, use: Any) -> None:  # noqa: ANN401
        if (conclusion := instance.stated.conclusion) is not None:
            tasks, op, value = instance.relation(conclusion)
            if tasks != [use.task] or op != ">=":
                raise self._error("must conclude a lower bound on the pruned task's start")
            if isinstance(use, Stretch) and use.task is not None and value > use.task.est:
                use.push_to(min(value, use.end))
            if value < use.bound:
                raise self._error(f"concludes {value}, where the rule has found {use.bound}")
        for literal in instance.stated.reason:
            match ([], "", 0) if isinstance(literal, Among) else instance.relation(literal):
                case [task], "<=" | ">=" as op, value:
                    (use.starts_by if op == "<=" else use.starts_from)(task, value)
                case [earlier, later], _, value if isinstance(use, Pruning) and value == -earlier.p:
                    use.precedes(earlier, later)
                case _:
                    raise self._error("may have only bounds and edges in its reason")

    def _explain_hall_set(self, hall: HallSet) -> None:
        is_conflict = len(hall.values) < len(hall.variables)
        for definition in self.definitions:
            least = self._statement(definition, ())
            fitted = self._fitted(definition, dict.fromkeys(least.sets, hall.variables), None)
            if fitted is None or (least.conclusion is None) != is_conflict:
                continue
            stated, variables = fitted
            if len(least.sets) != 1 or len(stated.integers) != len(hall.values):
                raise self._error("must have one set, and an integer for each of its values")
            instance = _Instance(
                stated, variables, dict(zip(stated.integers, hall.values, strict=True))
            )
            for literal in stated.reason:
                if not isinstance(literal, Among):
                    raise self._error("may have only x.among(values) in its reason")
                values = {instance.value(value.known) for value in literal.values}
                hall.reason(_among(variables[literal.task.name], values))
            return
        hall.reason(_among(x, set(hall.values)) for x in hall.variables)

    def _error(self, cause: str) -> InputError:
        code = self.definitions[0].function.__code__
        return InputError(f"the scheme {cause}", code.co_filename, code.co_firstlineno)


def _sets_of(use: Pruning | Stretch, names: list[str]) -> dict[str, list[Any]]:
    """Each task goes to the first of the scheme's sets that it can belong to."""
    omega: list[Any] = use.omega if isinstance(use, Stretch) else use.omega.tasks
    roles: dict[str, list[Any]] = {}
    if isinstance(use, Pruning):
        roles = {name: use.cluster.tasks for name in names if name in _CLUSTERS}
    roles |= {name: omega for name in names if name not in (*roles, "theta", "other")}
    roles["theta"] = use.theta.tasks if isinstance(use, Pruning) else []
    roles["other"] = use.tasks
    taken = set() if use.task is None or use.task in omega else {use.task.number}
    sets: dict[str, list[Any]] = {}
    for name in (name for name in roles if name in names):
        sets[name] = [task for task in roles[name] if task.number not in taken]
        taken.update(task.number for task in sets[name])
    return sets


def _among(x: Any, values: set[int]) -> list[Any]:  # noqa: ANN401
    """Its own bounds stand for the holes beyond them."""
    holes = [x != value for value in range(x.lb, x.ub) if value not in values]
    ends = [x >= x.lb, x <= x.ub]
    return [*ends, *holes, *(x != end for end in (x.lb, x.ub) if end not in values)]
