"""Hints for tasks of which no two may overlap."""

from itertools import permutations

from ..trusted.lemmas import CountingLemma, Crowd, Span
from ..trusted.resource import Resource, Task
from .reasoning import Reasoning
from .windows import EmptiedError, Timeline, Windows


class Exclusive(Reasoning):
    """Pairs, overloaded windows, and tasks that must end outside a window.

    Once a conclusion is negated, these three refute it for each of the classical rules.
    """

    def __init__(
        self, lemmas: dict[CountingLemma, None], resource: Resource, tasks: list[Task]
    ) -> None:
        super().__init__(lemmas)
        self._pairs = [(a, b) for a, b in permutations(tasks, 2) if resource.excludes(a, b)]
        self._tasks = [t for t in tasks if t.duration > 0 and 2 * t.demand > resource.capacity]
        # One task of a lower demand may join them, if it excludes them all.
        lower = [t for t in tasks if 2 * t.demand <= resource.capacity]
        joining = [t for t in lower if all(resource.excludes(t, u) for u in self._tasks)]
        if self._tasks and joining:
            self._tasks.append(max(joining, key=lambda task: task.duration))
        self._is_unary = resource.capacity == 1

    def narrow(self, windows: Windows) -> None:
        self._fill_windows(Timeline(windows), push=False)
        self._order_pairs(windows)
        if not windows.changed:
            self._fill_windows(Timeline(windows), push=True)
            self._fill_windows(Timeline(windows, mirrored=True), push=True)

    def look_harder(self, windows: Windows) -> None:
        """Where only differences tie the tasks together, no window shows an overload."""
        if windows.gaps:
            positions = [task.position for task in self._tasks]
            self.note(Span(tuple(positions)))
            for hub in self._hubs(windows):
                self.note(Span(tuple(p for p in positions if p != hub.position)))

    def _hubs(self, windows: Windows) -> list[Task]:
        """The task that differences tie to the most others."""
        ties = [x for pair in windows.gaps for x in pair]
        return sorted(self._tasks, key=lambda task: ties.count(task.start))[-1:]

    def _order_pairs(self, windows: Windows) -> None:
        lo, hi = windows.lo, windows.hi
        for a, b in self._pairs:
            room = hi[b.start] - lo[a.start]
            if min(room, windows.gaps.get((b.start, a.start), room)) >= a.duration:
                continue  # a can still come first
            if lo[a.start] - lo[b.start] < b.duration or hi[a.start] - hi[b.start] < b.duration:
                self.note(Span(tuple(sorted((a.position, b.position)))))
                if windows.gaps.get((a.start, b.start), b.duration) < b.duration:
                    raise EmptiedError
                windows.at_least(a.start, lo[b.start] + b.duration)
                windows.at_most(b.start, hi[a.start] - b.duration)

    def _fill_windows(self, time: Timeline, *, push: bool) -> None:
        tasks = sorted(((time.est(t), time.lct(t), t) for t in self._tasks), reverse=True)
        for end in sorted({lct for _, lct, _ in tasks}):
            inside: list[Task] = []
            load = 0
            longest: Task | None = None  # of the tasks that may end inside the window or after it
            for est, lct, task in tasks:
                if lct <= end:
                    inside.append(task)
                    load += task.duration
                    if est + load > end:
                        self._note_overload(time, inside, est, end)
                        raise EmptiedError
                elif push and est + task.duration <= end:
                    longest = max(longest or task, task, key=lambda t: t.duration)
                if longest is not None and est + load + longest.duration > end:
                    self._note_overload(time, [*inside, longest], est, end)
                    time.start_from(longest, end + 1 - longest.duration)
                    longest = None

    def _note_overload(self, time: Timeline, tasks: list[Task], start: int, end: int) -> None:
        if self._is_unary:  # then the window can be named, which spares z3 the search for it
            self.note(Crowd(*time.real(start, end), tuple((t.position, t.duration) for t in tasks)))
        else:
            self.note(Span(tuple(task.position for task in tasks)))
