"""Hints for tasks that share a capacity."""

from itertools import pairwise

from ..trusted.lemmas import CountingLemma, Crowd
from ..trusted.resource import Task
from .reasoning import Reasoning
from .windows import EmptiedError, Timeline, Windows


class Shared(Reasoning):
    """Time-tabling at single time points, and the energy that a window must hold."""

    def __init__(self, lemmas: dict[CountingLemma, None], capacity: int, tasks: list[Task]) -> None:
        super().__init__(lemmas)
        self._capacity = capacity
        self._tasks = [task for task in tasks if task.duration > 0 and task.demand > 0]

    def narrow(self, windows: Windows) -> None:
        for mirrored in (False, True):
            self._time_table(Timeline(windows, mirrored=mirrored))

    def look_harder(self, windows: Windows) -> None:
        time = Timeline(windows)
        spans = [(time.ect(task), time.lst(task), task) for task in self._tasks]
        starts = {point for task in self._tasks for point in (time.est(task), time.lst(task))}
        ends = {point for task in self._tasks for point in (time.ect(task), time.lct(task))}
        sums = {time.est(task) + time.lct(task) for task in self._tasks}
        intervals = {(a, b) for a in starts for b in ends}
        intervals |= {(a, total - a) for a in starts for total in sums}
        intervals |= {(total - b, b) for b in ends for total in sums}
        for start, end in sorted([(a, b) for a, b in intervals if a < b]):
            shares = [
                (task, min(task.duration, end - start, ect - start, end - lst))
                for ect, lst, task in spans
                if ect > start and lst < end
            ]
            if sum(task.demand * share for task, share in shares) > self._capacity * (end - start):
                self.note(Crowd(start, end, tuple((t.position, share) for t, share in shares)))
                raise EmptiedError

    def _time_table(self, time: Timeline) -> None:
        parts = [(time.lst(t), time.ect(t), t) for t in self._tasks if time.lst(t) < time.ect(t)]
        for start, end in pairwise(sorted({point for part in parts for point in part[:2]})):
            running = [task for lst, ect, task in parts if lst <= start < ect]
            free = self._capacity - sum(task.demand for task in running)
            if free < 0:
                self._note_point(time, start, running)
                raise EmptiedError
            for task in self._tasks:
                if task.demand > free and task not in running:
                    self._push(time, task, start, end, running)

    def _push(self, time: Timeline, task: Task, start: int, end: int, running: list[Task]) -> None:
        """Move a task past a full stretch, a point at a time. Only the first few are noted."""
        for _ in range(len(self._tasks)):
            if time.est(task) >= end or time.ect(task) <= start:
                return
            point = min(end, time.ect(task)) - 1
            self._note_point(time, point, [*running, task])
            time.start_from(task, point + 1)
        time.start_from(task, end)

    def _note_point(self, time: Timeline, point: int, tasks: list[Task]) -> None:
        self.note(Crowd(*time.real(point, point + 1), tuple((t.position, 1) for t in tasks)))
