"""The bounds, holes and differences that a query's literals give its variables."""

import copy
from collections import defaultdict
from typing import Final

from mypy_extensions import mypyc_attr

from ...traces.literals import Literal, parse_literal
from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive, Linear, Operand
from ..trusted.meaning import holds
from ..trusted.query import Query
from ..trusted.resource import Task, has_fixed_sizes

_BOOLEAN: Final = ((">=", 0), ("<=", 1))


def placed(constraint: Constraint) -> tuple[Operand, ...]:
    """What a global constraint keeps apart, by position, if its sizes are fixed."""
    if isinstance(constraint, Disjunctive | Cumulative):
        return constraint.starts if has_fixed_sizes(constraint) else ()
    return constraint.vars if isinstance(constraint, AllDifferent) else ()


class EmptiedError(Exception):
    """Some variable has no value left."""


@mypyc_attr(serializable=True)  # or a compiled one could not be copied
class Windows:
    """A missing bound is put `room` beyond every number in the query, where it hardly matters."""

    def __init__(self, query: Query, room: int) -> None:
        self.changed = False
        self.holes: dict[Operand, set[int]] = defaultdict(set)
        self.gaps: dict[tuple[Operand, Operand], int] = {}  # (x, y): the most that x - y can be
        self._literals = [literal for literal in query.literals if literal.y is None]
        names = query.names()
        booleans = query.booleans.intersection(names)  # a weakened query may have lost some
        self._literals += [Literal(x, None, op, k) for x in booleans for op, k in _BOOLEAN]
        for literal in (*query.literals, *_differences(query)):
            if literal.y is not None:
                x, y, k = literal.x, literal.y, literal.value
                pair, most = ((x, y), k) if literal.op == "<=" else ((y, x), -k)
                self.gaps[pair] = min(most, self.gaps.get(pair, most))
        constants = [x for c in query.constraints for x in placed(c) if isinstance(x, int)]
        numbers = [literal.value for literal in self._literals] + constants or [0]
        room += sum(map(abs, self.gaps.values())) + 1
        self.lo: dict[Operand, int] = dict.fromkeys(names, min(numbers) - room)
        self.hi: dict[Operand, int] = dict.fromkeys(names, max(numbers) + room)
        for constant in constants:
            self.lo[constant] = self.hi[constant] = constant

    def apply_literals(self) -> None:
        for x, _, op, value in self._literals:
            if op == "!=":
                self.holes[x].add(value)
        for x, _, op, value in self._literals:
            if op in (">=", "=="):
                self.at_least(x, value)
            if op in ("<=", "=="):
                self.at_most(x, value)

    def at_least(self, x: Operand, value: int) -> bool:
        """Tighten a bound, and say whether that was news. Raises EmptiedError."""
        if value <= self.lo[x]:
            return False
        while value in self.holes[x]:
            value += 1
        self.lo[x] = value
        return self._tightened(x)

    def at_most(self, x: Operand, value: int) -> bool:
        if value >= self.hi[x]:
            return False
        while value in self.holes[x]:
            value -= 1
        self.hi[x] = value
        return self._tightened(x)

    def follow_gaps(self) -> None:
        for (x, y), most in self.gaps.items():
            self.at_most(x, self.hi[y] + most)
            self.at_least(y, self.lo[x] - most)

    def copy(self) -> "Windows":
        twin = copy.copy(self)
        twin.lo, twin.hi = dict(self.lo), dict(self.hi)
        return twin

    def _tightened(self, x: Operand) -> bool:
        if self.lo[x] > self.hi[x]:
            raise EmptiedError
        self.changed = True
        return True


class Timeline:
    """Tasks' windows with time running forwards, or backwards if `mirrored`."""

    def __init__(self, windows: Windows, *, mirrored: bool = False) -> None:
        self._windows = windows
        self._mirrored = mirrored

    def est(self, task: Task) -> int:
        if self._mirrored:
            return -self._windows.hi[task.start] - task.duration
        return self._windows.lo[task.start]

    def lst(self, task: Task) -> int:
        if self._mirrored:
            return -self._windows.lo[task.start] - task.duration
        return self._windows.hi[task.start]

    def ect(self, task: Task) -> int:
        return self.est(task) + task.duration

    def lct(self, task: Task) -> int:
        return self.lst(task) + task.duration

    def start_from(self, task: Task, time: int) -> None:
        if self._mirrored:
            self._windows.at_most(task.start, -time - task.duration)
        else:
            self._windows.at_least(task.start, time)

    def start_by(self, task: Task, time: int) -> None:
        if self._mirrored:
            self._windows.at_least(task.start, -time - task.duration)
        else:
            self._windows.at_most(task.start, time)

    def real(self, start: int, end: int) -> tuple[int, int]:
        """An interval of this timeline in the constraint's own time."""
        return (-end, -start) if self._mirrored else (start, end)


def _differences(query: Query) -> list[Literal]:
    """The cited constraints that are differences."""
    found = []
    for linear in query.constraints:
        if isinstance(linear, Linear) and sorted(linear.coefs) == [-1, 1] and _binds(linear, query):
            x, y = linear.vars if linear.coefs[0] == 1 else linear.vars[::-1]
            if isinstance(x, str) and isinstance(y, str):
                ops = {"<=": ["<="], "==": ["<=", ">="], "!=": []}[linear.op]
                found += [Literal(x, y, op, linear.rhs) for op in ops]
    return found


def _binds(linear: Linear, query: Query) -> bool:
    """Whether it has no guard, or one that is among the query's literals."""
    if linear.guard is None:
        return True
    guard = parse_literal(linear.guard).canonical()
    stated = [literal for literal in query.literals if literal.term == guard.term]
    if guard.y is None and guard.x in query.booleans:
        values = [{guard.x: 0}, {guard.x: 1}]
        return all(holds(guard, v) for v in values if all(holds(known, v) for known in stated))
    return guard in stated
