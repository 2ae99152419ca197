"""What a scheme's author writes with. docs/schemes.md is the guide."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from typing import Final, overload

from ...traces.errors import quote
from ...traces.literals import require_name
from ...traces.smt_terms import INT, Node
from ..collected import COLLECTED
from .symbols import Condition, Number, symbol

CONSTRAINTS: Final = ("disjunctive", "cumulative", "all_different")
_MAX_GROUPS: Final = 8
Conditions = Condition | bool | Iterable["Conditions"]


class Task:
    """`start` and `end` are what literals are about. All else is known when the rule runs."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.est, self.lst, self.p = (symbol(f"{name}.{part}") for part in ("est", "lst", "p"))
        self.demand = symbol(f"{name}.demand")
        self.ect, self.lct = self.est + self.p, self.lst + self.p
        self.start = Number(Number.of(0).known, {name: 1})
        self.end = self.start + self.p

    def within(self, earliest: Number | int, latest: Number | int) -> list[Condition]:
        """Two literals on its start."""
        return [self.start >= earliest, self.start <= latest]

    def among(self, values: Sequence[Number]) -> Condition:
        """That its start is one of these; in a trace, two bounds and the holes between."""
        return Among(self, list(map(Number.of, values)))


class Among(Condition):
    def __init__(self, task: Task, values: list[Number]) -> None:
        super().__init__(
            reduce(or_, (task.start == Number(v.without_starts()) for v in values)).node
        )
        self.task = task
        self.values = values


class Tasks(Sequence[Task]):
    """`est` and `ect` are its tasks' least, `lst` and `lct` their greatest, and `p` the sum."""

    def __init__(self, owner: "Scheme", members: list[Task]) -> None:
        self._owner = owner
        self._members = members
        self.p = sum((j.p for j in members), Number.of(0))
        self.demand = sum((j.demand for j in members), Number.of(0))

    @overload
    def __getitem__(self, index: int) -> Task: ...

    @overload
    def __getitem__(self, index: slice) -> "Tasks": ...

    def __getitem__(self, index: int | slice) -> "Task | Tasks":
        return (
            self._members[index]
            if isinstance(index, int)
            else Tasks(self._owner, self._members[index])
        )

    def __len__(self) -> int:
        return len(self._members)

    def __add__(self, other: "Tasks | Task") -> "Tasks":
        more = [other] if isinstance(other, Task) else other
        return Tasks(self._owner, list(dict.fromkeys([*self, *more])))

    @cached_property
    def est(self) -> Number:
        return self._owner.min(j.est for j in self)

    @cached_property
    def ect(self) -> Number:
        return self._owner.min(j.ect for j in self)

    @cached_property
    def lst(self) -> Number:
        return self._owner.max(j.lst for j in self)

    @cached_property
    def lct(self) -> Number:
        return self._owner.max(j.lct for j in self)


class Scheme:
    """One instance of a scheme, for one size of each set of tasks."""

    def __init__(self, extra: Sequence[int]) -> None:
        """`extra` is how many tasks each set gets beyond its least."""
        self.capacity = symbol("the capacity")
        self._extra = extra
        self._sets: dict[str, Tasks] = {}
        self._tasks: dict[str, Task] = {}
        self._integers: list[str] = []
        self._given: list[Condition] = []
        self._reason: list[Condition] = []
        self._conclusion: list[Condition | None] = []

    def task(self, name: str) -> Task:
        require_name(name)
        if name in self._tasks or "." in name:
            raise ValueError(f"each task needs a name of its own, with no dot, not {quote(name)}")
        self._tasks[name] = Task(name)
        return self._tasks[name]

    def tasks(self, name: str, *, least: int = 1) -> Tasks:
        """A set of new tasks. The scheme is proved for each of its sizes."""
        count = len(self._sets)
        extra = self._extra[count] if count < len(self._extra) else 0
        if count >= _MAX_GROUPS or not 0 <= least <= 100:
            raise ValueError(
                f"a scheme has at most {_MAX_GROUPS} sets, each with least from 0 to 100"
            )
        made = Tasks(self, [self.task(f"{name}{k + 1}") for k in range(least + extra)])
        self._sets[f"{name} {count}" if name in self._sets else name] = made
        return made

    def integer(self, name: str) -> Number:
        """Any integer that the side conditions allow."""
        if f"the {name}" in (*self._integers, "the capacity"):
            raise ValueError(f"each integer needs a name of its own, not {quote(name)}")
        self._integers.append(f"the {name}")
        return symbol(f"the {name}")

    def choose(
        self, condition: Condition | bool, then: Number | int, otherwise: Number | int
    ) -> Number:
        cases = (Number.of(then).without_starts(), Number.of(otherwise).without_starts())
        node = Condition.of(condition).node
        if mentions(node, self._tasks):
            raise TypeError("a choice cannot depend on a task's start or end")
        return Number(Node("ite", INT, (node, *cases)))

    def min(self, *numbers: Number | int | Iterable[Number | int]) -> Number:
        values = [Number.of(number) for number in _flat(numbers)]
        if not values:
            raise ValueError("an empty set has no least or greatest")
        return self._least(values)

    def max(self, *numbers: Number | int | Iterable[Number | int]) -> Number:
        return -self.min(-Number.of(number) for number in _flat(numbers))

    def _least(self, values: list[Number]) -> Number:
        half = len(values) // 2
        if not half:
            return values[0]
        left, right = self._least(values[:half]), self._least(values[half:])
        return self.choose(left <= right, left, right)

    def given(self, *conditions: Conditions) -> None:
        """When the rule applies. One on starts is a literal that is true at that time."""
        for condition in map(Condition.of, _flat(conditions)):
            self._given.append(
                _literal(condition) if mentions(condition.node, self._tasks) else condition
            )

    def reason(self, *literals: Conditions) -> None:
        self._reason += map(_literal, _flat(literals))

    def conclude(self, literal: Condition) -> None:
        if isinstance(literal, Among):
            raise TypeError("the conclusion must be one literal")
        self._conclusion.append(_literal(literal))

    def conflict(self) -> None:
        self._conclusion.append(None)


@dataclass(frozen=True)
class Stated:
    """What a scheme's function has said."""

    sets: dict[str, Tasks]
    tasks: list[Task]
    integers: list[str]
    given: list[Condition]
    reason: list[Condition]
    conclusion: Condition | None


@dataclass(frozen=True)
class Definition:
    function: Callable[[Scheme], None]
    constraint: str
    least_duration: int

    def stated(self, extra: Sequence[int]) -> Stated:
        s = Scheme(extra)
        self.function(s)
        if len(s._conclusion) != 1:
            raise ValueError("a scheme must call s.conclude or s.conflict, once")
        return Stated(
            s._sets, [*s._tasks.values()], s._integers, s._given, s._reason, s._conclusion[0]
        )


@overload
def scheme(function: Callable[[Scheme], None], /) -> Definition: ...


@overload
def scheme(
    *, constraint: str = "disjunctive", least_duration: int = 1
) -> Callable[[Callable[[Scheme], None]], Definition]: ...


def scheme(
    function: Callable[[Scheme], None] | None = None,
    /,
    *,
    constraint: str = "disjunctive",
    least_duration: int = 1,
) -> Definition | Callable[[Callable[[Scheme], None]], Definition]:
    """Mark a function as a scheme for `check-rule`, on one constraint over all its tasks."""
    if constraint not in CONSTRAINTS or least_duration not in (0, 1):
        raise ValueError(
            f"constraint is one of {', '.join(CONSTRAINTS)}, and least_duration 0 or 1"
        )

    def define(body: Callable[[Scheme], None]) -> Definition:
        definition = Definition(body, constraint, least_duration)
        COLLECTED.note(definition)
        return definition

    return define if function is None else define(function)


def mentions(node: Node, names: Container[object]) -> bool:
    return (
        node.value in names if node.op == "variable" else any(mentions(a, names) for a in node.args)
    )


def _flat(items: Iterable[object]) -> Iterator[object]:
    for item in items:
        yield from (
            _flat(item) if isinstance(item, Iterable) and not isinstance(item, str) else [item]
        )


def _literal(value: object) -> Condition:
    condition = Condition.of(value)
    if isinstance(condition, Among) or is_literal(condition):
        return condition
    raise TypeError(
        "a literal compares one task's start or end with a value, as in i.start >= i.est, "
        "or orders two tasks, as in j.end <= i.start"
    )


def is_literal(condition: Condition) -> bool:
    if condition.relation is None:
        return False
    number, op = condition.relation
    coefs = sorted(number.starts.values())
    return coefs in ([1], [-1]) or (coefs == [-1, 1] and op in ("<=", ">="))


def term_of(literal: Condition) -> set[str]:
    """The tasks whose starts it is about."""
    if isinstance(literal, Among):
        return {literal.task.name}
    return set() if literal.relation is None else set(literal.relation[0].starts)
