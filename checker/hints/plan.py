"""How to go about one query: which positions and lemmas to give z3, and a witness to try."""

import time
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Final

from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive
from ..trusted.lemmas import CountingLemma
from ..trusted.query import Query
from ..trusted.resource import Task, resource_of
from .capacity import Shared
from .exclusive import Exclusive
from .matching import Matching
from .reasoning import Reasoning
from .windows import EmptiedError, Timeline, Windows, placed

_EASY_FOR_Z3: Final = 3  # positions of one global constraint
_SPARE_ROUNDS: Final = 20
_DEAD_ENDS: Final = 200


class Plan:
    """Propagates the query's literals. That finds a contradiction, or guides a search for values.

    `positions[k]` are those of constraint k that the rest of the query touches, and `lemmas[k]`
    its lemmas. `lemmas_suffice` says that they should refute the query with no global's formula.
    """

    def __init__(self, query: Query, deadline: float) -> None:
        self._query = query
        self._deadline = deadline
        self._loose = _loose_variables(query)
        self.positions: list[Sequence[int] | None] = [
            [i for i, x in enumerate(placed(constraint)) if x not in self._loose]
            for constraint in query.constraints
        ]
        self.lemmas: list[Sequence[CountingLemma]] = [() for _ in query.constraints]
        self.lemmas_suffice = False
        self._reasonings: list[Reasoning] = []
        self._tasks: list[Task] = []
        self._windows: Windows | None = None
        if any(len(positions or ()) > _EASY_FOR_Z3 for positions in self.positions):
            self._propagate_query()

    def guess(self) -> dict[str, int] | None:
        """Values that may satisfy the query."""
        if self._windows is None:
            return None
        for mirrored in (False, True):
            windows = self._schedule(self._windows.copy(), mirrored=mirrored)
            if windows is not None:
                names = [x for x in self._query.names() if x not in self._loose]
                return self.complete({x: windows.lo[x] for x in names})
        return None

    def complete(self, values: Mapping[str, int]) -> dict[str, int]:
        """Put the variables that have no value yet one after the other, after all the rest."""
        lengths: Counter[str | int] = Counter()
        for constraint in self._query.constraints:
            for x, length in zip(placed(constraint), _lengths(constraint), strict=True):
                lengths[x] = max(lengths[x], length)
        ends = [values[x] + lengths[x] for x in values]
        ends += [x + length for x, length in lengths.items() if isinstance(x, int)]
        free = max(ends, default=0)
        completed = {}
        for x in self._query.names():
            completed[x] = values.get(x, free)
            free += 0 if x in values else lengths[x]
        return completed

    def _propagate_query(self) -> None:
        noted = [self._add_reasonings(k) for k in range(len(self._query.constraints))]
        room = sum(sum(_lengths(constraint)) for constraint in self._query.constraints)
        windows = Windows(self._query, room)
        try:
            windows.apply_literals()
            self._narrow(windows)
            for reasoning in self._reasonings:
                reasoning.look_harder(windows)
            self._windows = windows
        except EmptiedError:
            self.lemmas_suffice = True
        self.lemmas = [list(lemmas) for lemmas in noted]

    def _add_reasonings(self, index: int) -> dict[CountingLemma, None]:
        constraint, positions = self._query.constraints[index], self.positions[index] or ()
        lemmas: dict[CountingLemma, None] = {}
        if isinstance(constraint, AllDifferent):
            self._reasonings.append(Matching(lemmas, {i: constraint.vars[i] for i in positions}))
        elif isinstance(constraint, Disjunctive | Cumulative) and placed(constraint):
            resource = resource_of(constraint)
            tasks = resource.select(positions)
            self._tasks += tasks
            if resource.capacity != 1:
                self._reasonings.append(Shared(lemmas, resource.capacity, tasks))
            self._reasonings.append(Exclusive(lemmas, resource, tasks))
        return lemmas

    def _narrow(self, windows: Windows) -> None:
        for _ in range(len(windows.lo) + _SPARE_ROUNDS):  # a cycle would creep on for ever
            windows.changed = False
            windows.follow_gaps()
            for reasoning in self._reasonings:
                reasoning.narrow(windows)
            if not windows.changed or time.monotonic() > self._deadline:
                return

    def _schedule(self, windows: Windows, *, mirrored: bool) -> Windows | None:
        """Depth first: start the most urgent task at once, or else put it off."""
        try:
            for reasoning in self._reasonings:
                if isinstance(reasoning, Matching):
                    reasoning.fix(windows)
        except EmptiedError:
            return None
        put_off: list[tuple[Windows, Task | None]] = [(windows, None)]
        for _ in range(_DEAD_ENDS):
            if not put_off:
                break
            windows, task = put_off.pop()
            timeline = Timeline(windows, mirrored=mirrored)
            try:
                if task is not None:
                    timeline.start_from(task, self._next_chance(timeline, task))
                while time.monotonic() < self._deadline:
                    self._narrow(windows)
                    task = self._most_urgent(timeline)
                    if task is None:
                        return windows
                    put_off.append((windows.copy(), task))
                    timeline.start_by(task, timeline.est(task))
            except EmptiedError:
                continue
        return None

    def _most_urgent(self, timeline: Timeline) -> Task | None:
        unfixed = [task for task in self._tasks if timeline.est(task) < timeline.lst(task)]
        return min(unfixed, key=lambda t: (timeline.est(t), timeline.lct(t)), default=None)

    def _next_chance(self, timeline: Timeline, task: Task) -> int:
        """The first time after the task's earliest start at which another can end."""
        est = timeline.est(task)
        ends = [timeline.ect(other) for other in self._tasks if other is not task]
        return min((end for end in ends if end > est), default=est + 1)


def _lengths(constraint: Constraint) -> list[int]:
    """How far from each position another must stay to be out of its way."""
    if isinstance(constraint, Disjunctive | Cumulative) and placed(constraint):
        return [max(1, p) if isinstance(p, int) else 1 for p in constraint.durations]
    return [1 for _ in placed(constraint)]


def _loose_variables(query: Query) -> set[str | int]:
    """Variables that stand only in globals, and that can simply be put out of the way."""
    loose: set[str | int] = set()
    tied: set[str | int] = {name for literal in query.literals for name in literal.names}
    for constraint in query.constraints:
        operands = placed(constraint)
        if not operands:
            tied.update(constraint.names())
        loose.update(x for x in operands if isinstance(x, str))
        if len(set(operands)) < len(operands):
            tied.update(x for x, count in Counter(operands).items() if count > 1)
        if isinstance(constraint, Cumulative) and operands:
            resource = resource_of(constraint)
            tied.update(task.start for task in resource.tasks if task.demand > resource.capacity)
    return loose - tied - query.booleans
