"""Conflict analysis, to the first unique implication point."""

from typing import Final

from mypy_extensions import i64

from .activity import Activity
from .factors import Factor
from .ints import Ints
from .lits import TRUE, Lit, negate
from .log import Log
from .minimise import Minimiser
from .propagator import Causes, Step
from .trail import DECISION, ROOT


class Analysis:
    """An entry is resolved only as far as it is needed: for the strongest literal that any reason
    has asked of it, which may be weaker than its own.
    """

    def __init__(self, causes: Causes, log: Log, activity: Activity, minimiser: Minimiser) -> None:
        self.trail: Final = causes.trail
        self.needs: Final = Ints()  # for each position; TRUE where nothing is needed
        self._causes: Final = causes
        self._log: Final = log
        self._activity: Final = activity
        self._minimiser: Final = minimiser
        self._step: Final = Step()
        self._met: Final = Ints()  # the positions with a need
        self._level_start: i64 = 0
        self._open: i64 = 0  # needs from `_level_start` on
        self._positions: Final = Ints()
        self._lits: Final = Ints()
        self._level_marks: Final = Ints()
        self._count: i64 = 0
        # The result. The nogood has its literal of the highest level first, and of the next second.
        self.nogood: Final = Ints()
        self.backjump_level: i64 = 0
        self.lbd: i64 = 0

    def analyse(self) -> None:
        """Turn the failed propagation into a nogood, which is empty if the root is refuted."""
        trail, step, nogood = self.trail, self._step, self.nogood
        self._log.catch_up()
        self._causes.explain_failure(step)
        self._log.conflict(step)
        nogood.size = self.backjump_level = self.lbd = 0
        if trail.level() == 0:
            return
        while self.needs.size < trail.size:
            self.needs.push(TRUE)
        self._met.size = 0
        self._count += 1
        self._need_reason()
        self._need(negate(step.lit))
        self.cut()
        if nogood.size:
            self._minimiser.minimise(nogood)
            self._measure()

    def trace_back(self, lit: Lit) -> None:
        """Have the log explain a true literal, all the way down to the decisions."""
        trail, needs = self.trail, self.needs
        self._log.catch_up()
        last = trail.position_of(lit)
        if last == ROOT or trail.level() == 0:
            return
        while needs.size < trail.size:
            needs.push(TRUE)
        self._met.size = 0
        self._count += 1
        needs.items[last] = lit
        for position in range(last, -1, -1):
            if needs.items[position] != TRUE and trail.causes[position] != DECISION:
                self.resolve(position)
            needs.items[position] = TRUE

    def cut(self) -> None:
        """Resolve until one need is left at the conflict's level, and make the nogood."""
        met, level = self._met, self.highest_level(self.trail.size)
        if level == 0:
            return
        self._level_start = self.trail.level_starts.items[level - 1]
        self._open = 0
        position: i64 = 0
        for index in range(met.size):
            position = max(position, met.items[index])
            if met.items[index] >= self._level_start:
                self._open += 1
        while self._open > 1:
            self._open -= 1
            self.resolve(position)
            position -= 1
            while self.needs.items[position] == TRUE:
                position -= 1
        self.nogood.push(self.needs.items[position])
        self.collect(position)

    def highest_level(self, before: i64) -> i64:
        """Of the needs before a position. Reasons are lifted, so it may be lower than expected."""
        highest: i64 = 0
        for index in range(self._met.size):
            if self._met.items[index] < before:
                highest = max(highest, self.trail.levels[self._met.items[index]])
        return highest

    def resolve(self, position: i64) -> None:
        self._activity.bump(self.needs.items[position])
        self._causes.explain_for_analysis(position, self.needs.items[position], self._step)
        self._log.use(self._step)
        self._need_reason()

    def collect(self, decisive: i64) -> None:
        """Add the needs before the first literal's position to the nogood, and clear them all.

        They go in the order of the trail, which factors cannot change.
        """
        positions, lits = self._positions, self._lits
        positions.size = lits.size = 0
        for index in range(self._met.size):
            position = self._met.items[index]
            if position <= decisive:
                positions.push(-position)
                lits.push(self.needs.items[position])
            self.needs.items[position] = TRUE
        positions.sort_with(lits, 0)
        for index in range(lits.size):
            self._activity.bump(lits.items[index])
            if -positions.items[index] < decisive:
                self.nogood.push(lits.items[index])

    def _need_reason(self) -> None:
        reason = self._step.reason
        for index in range(reason.size):
            self._need(reason.items[index])
        for factor in self._step.factors:
            self._need_factor(factor)

    def _need_factor(self, factor: Factor | None) -> None:
        """Each is entered once, and none is ever left in the nogood."""
        while factor is not None and factor.analysed_in != self._count and factor.level > 0:
            factor.analysed_in = self._count
            for lit in factor.lits:
                self._need(lit)
            factor = factor.parent

    def _need(self, lit: Lit) -> None:
        position = self._causes.position_in_reason(lit, self._step)
        if position == ROOT:
            return
        needed = self.needs.items[position]
        if needed != TRUE:
            self.needs.items[position] = min(needed, lit)
            return
        self.needs.items[position] = lit
        self._met.push(position)
        if position >= self._level_start:
            self._open += 1

    def _measure(self) -> None:
        """Count the nogood's levels, and bring a literal of the second highest to second place."""
        trail, lits, marks = self.trail, self.nogood.items, self._level_marks
        while marks.size <= trail.level():
            marks.push(0)
        self.lbd = 1
        for index in range(1, self.nogood.size):
            level = trail.levels[trail.position_of(lits[index])]
            if marks.items[level] != self._count:
                marks.items[level] = self._count
                self.lbd += 1
            if level > self.backjump_level:
                self.backjump_level = level
                lits[1], lits[index] = lits[index], lits[1]
