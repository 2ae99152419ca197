"""The explanations of Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator"
(2011), as the biclique paper's section 5 gives them.

A task that would overload the stretch from `start` to `end` is pushed past it.
"""

from typing import Final

from mypy_extensions import i64, mypyc_attr

from ..engine.ints import Ints
from .profile import Task

MAX_POINTS: Final = 4096  # to take one task across one rectangle


@mypyc_attr(allow_interpreted_subclasses=True)
class BigStep:
    """The whole rectangle, with the weakest bounds that put each task there."""

    def stretch(self, est: i64, p: i64, start: i64, end: i64) -> tuple[i64, i64]:
        """Of a rectangle, what the next step takes a task past."""
        return start, end

    def overlaps_from(self, est: i64, p: i64, start: i64) -> i64:
        """The reason's bound on the task that is pushed."""
        return start + 1 - p

    def earliest(self, task: Task, end: i64) -> i64:
        """The reason's lower bound on a task that runs throughout."""
        return end - task.p

    def latest(self, task: Task, start: i64) -> i64:
        return start

    def is_lasting(self) -> bool:
        """Whether `earliest` and `latest` stay the same along a branch."""
        return True

    def is_whole(self) -> bool:
        """Whether `explain` gives the reason, in place of the methods above."""
        return False

    def explain(
        self,
        tasks: list[Task],
        capacity: i64,
        task: Task | None,
        times: tuple[int, int, int],
        sign: i64,
        reason: Ints,
    ) -> i64:
        """Returns how far the task is pushed; there is none in a conflict. `times` are its est,
        and the rectangle's start and end. With a `sign` of -1, all times run backwards."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Pointwise(BigStep):
    """One time point after another, each the last that the task is sure to cover."""

    def stretch(self, est: i64, p: i64, start: i64, end: i64) -> tuple[i64, i64]:
        if (end - est) // p > MAX_POINTS:
            return start, end
        point = min(end, est + p) - 1
        return point, point + 1


@mypyc_attr(allow_interpreted_subclasses=True)
class Naive(BigStep):
    """The bounds as they stand."""

    def overlaps_from(self, est: i64, p: i64, start: i64) -> i64:
        return est

    def earliest(self, task: Task, end: i64) -> i64:
        return task.est

    def latest(self, task: Task, start: i64) -> i64:
        return task.lst

    def is_lasting(self) -> bool:
        return False
