"""The shared part of time-table reasons: that some tasks run throughout a stretch of time.

Within one call it is one factor for each stretch (the biclique paper's Algorithm 3). Along a
branch the tasks that run at a time only become more, so a later factor extends an earlier one
(section 5.2). A stretch longer than a point then has two, one for each of its ends.
"""

from typing import Final

from mypy_extensions import i64

from ..engine.factors import Factor, Factors
from ..engine.ints import Ints
from ..engine.lits import TRUE, Lit
from .profile import Task
from .strategies import BigStep

STARTED: Final = 1  # which of each task's bounds a factor holds
NOT_ENDED: Final = 2
BOTH: Final = 3


class _Cover:
    """`tasks` are those that the `older` one lacks, and `height` is the demand of all."""

    def __init__(
        self, key: i64, factor: Factor, tasks: list[Task], height: i64, older: "_Cover | None"
    ) -> None:
        self.key: Final = key
        self.factor: Final = factor
        self.tasks: Final = tasks
        self.height: Final = height
        self.older: Final = older


class Covers:
    def __init__(self, factors: Factors, tasks: list[Task], strategy: BigStep, fixed: bool) -> None:
        self.lasting: Final = fixed and factors.lasting and strategy.is_lasting()
        self._factors: Final = factors
        self._tasks: Final = tasks
        self._strategy: Final = strategy
        self._by_key: Final[dict[int, _Cover]] = {}
        self._made: Final[list[_Cover]] = []
        self._lits: Final = Ints()
        self._marks: i64 = 0

    def factor(self, start: i64, end: i64, sides: i64, height: i64) -> Factor:
        """For a stretch within one rectangle of this height."""
        time = end - 1 if sides == NOT_ENDED else start
        key = 8 * time + sides + (4 if sides == BOTH and end > start + 1 else 0)
        older = self._by_key.get(key)
        if older is not None and older.height == height:
            return older.factor
        tasks = self._newly_running(time, older)
        self._lits.size = 0
        for task in tasks:
            task.name_sizes(self._lits)
            if sides & STARTED:
                self._add(task.starts_by(self._strategy.latest(task, start)))
            if sides & NOT_ENDED:
                self._add(task.starts_from(self._strategy.earliest(task, end)))
        factor = self._factors.share(self._lits, None if older is None else older.factor)
        cover = self._by_key[key] = _Cover(key, factor, tasks, height, older)
        self._made.append(cover)
        return factor

    def _newly_running(self, time: i64, older: _Cover | None) -> list[Task]:
        self._marks += 1
        while older is not None:
            for task in older.tasks:
                task.marked_in = self._marks
            older = older.older
        return [t for t in self._tasks if t.runs_at(time) and t.marked_in != self._marks]

    def _add(self, lit: Lit) -> None:
        if lit != TRUE:
            self._lits.push(lit)

    def drop_above(self, level: i64) -> None:
        while self._made and self._made[-1].factor.level > level:
            cover = self._made.pop()
            if cover.older is None:
                del self._by_key[cover.key]
            else:
                self._by_key[cover.key] = cover.older
