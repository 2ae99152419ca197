"""Conflict analysis, to the first unique implication point."""

from typing import Final

from mypy_extensions import i64

from .activity import Activity
from .ints import Ints
from .lits import TRUE, Lit, negate, variable_of
from .log import Log
from .minimise import Minimiser
from .propagator import Causes, Step
from .trail import ROOT


class Analysis:
    """An entry is resolved only as far as it is needed: for the strongest literal that any reason
    has asked of it, which may be weaker than its own.
    """

    def __init__(self, causes: Causes, log: Log, activity: Activity, depth: i64) -> None:
        self._causes: Final = causes
        self._trail: Final = causes.trail
        self._log: Final = log
        self._activity: Final = activity
        self._minimiser: Final = Minimiser(causes, log, depth)
        self._step: Final = Step()
        self._needs: Final = Ints()  # for each position; TRUE where nothing is needed
        self._met: Final = Ints()  # the positions with a need
        self._level_start: i64 = 0
        self._open: i64 = 0  # needs from `_level_start` on
        self._level_marks: Final = Ints()
        self._arcs: i64 = 0
        self._count: i64 = 0
        # The result. The nogood has its literal of the highest level first, and of the next second.
        self.nogood: Final = Ints()
        self.backjump_level: i64 = 0
        self.lbd: i64 = 0

    def arcs(self) -> i64:
        """How many literals of reasons were built."""
        return self._arcs + self._minimiser.arcs

    def analyse(self) -> None:
        """Turn the failed propagation into a nogood, which is empty if the root is refuted."""
        trail, step, nogood = self._trail, self._step, self.nogood
        self._log.catch_up()
        self._causes.explain_failure(step)
        self._log.conflict(step)
        nogood.size = self.backjump_level = self.lbd = 0
        if trail.level() == 0:
            return
        while self._needs.size < trail.size:
            self._needs.push(TRUE)
        self._met.size = 0
        self._level_start = trail.size
        self._need_reason()
        self._need(negate(step.lit))
        if self._met.size:
            self._collect(self._resolve())
            self._minimiser.minimise(nogood)
            self._measure()

    def _need_reason(self) -> None:
        reason = self._step.reason
        self._arcs += reason.size
        for index in range(reason.size):
            self._need(reason.items[index])

    def _need(self, lit: Lit) -> None:
        position = self._causes.position_in_reason(lit, self._step)
        if position == ROOT:
            return
        needed = self._needs.items[position]
        if needed != TRUE:
            self._needs.items[position] = min(needed, lit)
            return
        self._needs.items[position] = lit
        self._met.push(position)
        self._activity.bump(variable_of(lit))
        if position >= self._level_start:
            self._open += 1

    def _resolve(self) -> i64:
        """Resolve until one need is left at the conflict's level, and return its position.

        That level may lie below the current one, since reasons are lifted.
        """
        trail, met = self._trail, self._met
        position: i64 = 0
        for index in range(met.size):
            position = max(position, met.items[index])
        self._level_start = trail.level_starts.items[trail.levels[position] - 1]
        self._open = 0
        for index in range(met.size):
            if met.items[index] >= self._level_start:
                self._open += 1
        while self._open > 1:
            self._causes.explain_entry(position, self._needs.items[position], self._step)
            self._log.use(self._step)
            self._open -= 1
            self._need_reason()
            position -= 1
            while self._needs.items[position] == TRUE:
                position -= 1
        return position

    def _collect(self, unique_point: i64) -> None:
        self.nogood.push(self._needs.items[unique_point])
        for index in range(self._met.size):
            position = self._met.items[index]
            if position < self._level_start:
                self.nogood.push(self._needs.items[position])
            self._needs.items[position] = TRUE

    def _measure(self) -> None:
        """Count the nogood's levels, and bring a literal of the second highest to second place."""
        trail, lits, marks = self._trail, self.nogood.items, self._level_marks
        while marks.size <= trail.level():
            marks.push(0)
        self._count += 1
        self.lbd = 1
        for index in range(1, self.nogood.size):
            level = trail.levels[trail.position_of(lits[index])]
            if marks.items[level] != self._count:
                marks.items[level] = self._count
                self.lbd += 1
            if level > self.backjump_level:
                self.backjump_level = level
                lits[1], lits[index] = lits[index], lits[1]
