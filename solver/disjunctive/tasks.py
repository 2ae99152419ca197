"""The tasks of one machine, with time running forwards or backwards."""

from typing import Final

from mypy_extensions import i64

from ..engine.lits import Lit, View, at_least, at_most, bound_of
from ..engine.trail import Trail

NEVER: Final = 1 << 60  # later than any time


class Task:
    """A duration `p`, and the earliest and latest start and completion time at some moment.

    A rule is written for one direction. In its mirror image a task starts at minus its end.
    """

    def __init__(self, number: i64, start: View, p: i64, mirrored: bool) -> None:
        self.number: Final = number
        self.p: Final = p
        self.view: Final = start ^ 1 if mirrored else start
        self._offset: Final[i64] = -p if mirrored else 0  # the start is the view plus this
        self.est: i64 = 0
        self.lst: i64 = 0
        self.ect: i64 = 0
        self.lct: i64 = 0

    def load(self, trail: Trail) -> None:
        self._set_window(trail.lb(self.view), trail.ub(self.view))

    def load_before(self, trail: Trail, position: i64) -> None:
        lb = -trail.bound_before(self.view ^ 1, position)
        self._set_window(lb, trail.bound_before(self.view, position))

    def _set_window(self, lb: i64, ub: i64) -> None:
        self.est = lb + self._offset
        self.lst = ub + self._offset
        self.ect = self.est + self.p
        self.lct = self.lst + self.p

    def starts_from(self, time: i64) -> Lit:
        return at_least(self.view, time - self._offset)

    def starts_by(self, time: i64) -> Lit:
        return at_most(self.view, time - self._offset)

    def time_in(self, starts_from: Lit) -> i64:
        return self._offset - bound_of(starts_from)


class TaskSet:
    """`est` is the least of its tasks', `lst` and `lct` are the greatest, and `p` is the sum."""

    def __init__(self) -> None:
        self.tasks: Final[list[Task]] = []
        self.est: i64 = NEVER
        self.lst: i64 = -NEVER
        self.lct: i64 = -NEVER
        self.p: i64 = 0

    def clear(self) -> None:
        self.tasks.clear()
        self.est, self.lst, self.lct, self.p = NEVER, -NEVER, -NEVER, 0

    def add(self, task: Task) -> None:
        self.est = min(self.est, task.est)
        self.lst = max(self.lst, task.lst)
        self.lct = max(self.lct, task.lct)
        self.p += task.p
        self.tasks.append(task)
