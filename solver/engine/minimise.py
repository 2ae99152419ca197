"""Drop or weaken the literals of a nogood that the others imply (Tempo, section 7)."""

from typing import Final

from mypy_extensions import i64

from .factors import Factor
from .ints import Ints, filled
from .lits import TRUE, Lit, View, view_of
from .log import Log
from .propagator import Causes, Step
from .trail import DECISION, ROOT

_NONE: Final = (1 << 63) - 1  # weaker than any literal


class Minimiser:
    """Takes the literals one at a time, each against the nogood as it then stands.

    A literal may not vouch for its own ancestors on the same view, which it trivially implies.
    If those are all that the rest leaves unexplained, `weakening` puts them in its place
    (Proposition 2).

    A reason is first looked over as a whole, and what is still open is then derived in the order
    of the trail. So neither the order of a reason nor its factors can change the outcome.
    """

    def __init__(self, causes: Causes, log: Log, depth: i64, weakening: bool) -> None:
        self._causes: Final = causes
        self._trail: Final = causes.trail
        self._log: Final = log
        self._depth: Final = depth
        self._weakening: Final = weakening
        self._in_nogood = filled(0, 0)  # for each view
        # For each position: the last nogood in which it could not be derived, and the last
        # attempt in which it was, with the literal that was derived.
        self._failed_in: Final = Ints()
        self._derived_in: Final = Ints()
        self._derived: Final = Ints()
        self._nogood_count: i64 = 0
        self._attempt: i64 = 0
        self._steps: Final[list[Step]] = []
        self._steps_used: i64 = 0
        self._open: Final = Ints()  # positions and their literals, for each reason under way
        self._open_lits: Final = Ints()
        self._view: View = 0
        self._remainder: Lit = _NONE

    def minimise(self, nogood: Ints) -> None:
        """Leaves the first literal in place, and at most one literal on each view."""
        self._make_room()
        self._nogood_count += 1
        in_nogood, lits = self._in_nogood, nogood.items
        for index in range(nogood.size):
            view = view_of(lits[index])
            in_nogood[view] = min(in_nogood[view], lits[index])
        kept: i64 = 1
        for index in range(1, nogood.size):
            view = view_of(lits[index])
            if in_nogood[view] == lits[index]:
                in_nogood[view] = self._weakest_form(lits[index])
                if in_nogood[view] != _NONE:
                    lits[kept] = in_nogood[view]
                    kept += 1
        nogood.size = kept
        for index in range(kept):
            in_nogood[view_of(lits[index])] = _NONE

    def _make_room(self) -> None:
        while self._derived.size < self._trail.size:
            self._failed_in.push(0)
            self._derived_in.push(0)
            self._derived.push(TRUE)
        if len(self._in_nogood) < len(self._trail.bounds):
            self._in_nogood = filled(len(self._in_nogood) + len(self._trail.bounds), _NONE)

    def _weakest_form(self, lit: Lit) -> Lit:
        """What must stand in the nogood for this literal; _NONE if nothing."""
        self._view = view_of(lit)
        while lit != _NONE and self._depth > 0:
            self._attempt += 1
            self._steps_used = self._open.size = self._open_lits.size = 0
            self._remainder = _NONE
            position = self._trail.position_of(lit)
            if self._trail.causes[position] == DECISION:
                break
            if not self._derive(position, lit, self._depth):
                break
            for index in range(self._steps_used):
                self._log.use(self._steps[index])
            lit = self._remainder
        return lit

    def _derive(self, position: i64, lit: Lit, depth: i64) -> bool:
        """Whether the reason of a literal follows from the nogood and the remainder."""
        if self._steps_used == len(self._steps):
            self._steps.append(Step())
        step = self._steps[self._steps_used]
        self._steps_used += 1
        self._causes.explain_for_analysis(position, lit, step)
        first = self._open.size
        for index in range(step.reason.size):
            if not self._look_at(step.reason.items[index], step, depth):
                return False
        for factor in step.factors:
            if not self._look_into(factor, step, depth):
                return False
        if not self._derive_open(first, depth - 1):
            return False
        for factor in step.factors:
            self._mark_derived(factor)
        return True

    def _look_at(self, lit: Lit, step: Step, depth: i64) -> bool:
        """False if a literal of a reason is hopeless. One that has to be derived becomes open."""
        view = view_of(lit)
        if view >= len(self._in_nogood):  # a declared hole that a lazy reason has just named
            return True
        if view != self._view and self._in_nogood[view] <= lit:
            return True
        position = self._causes.position_in_reason(lit, step)
        if position == ROOT:
            return True
        if view == self._view and self._weakening:
            self._remainder = min(self._remainder, lit)
            return True
        if self._is_derived(position, lit):
            return True
        if depth == 1 or self._trail.causes[position] == DECISION or self._has_failed(position):
            return False
        self._open.push(position)
        self._open_lits.push(lit)
        return True

    def _look_into(self, outer: Factor, step: Step, depth: i64) -> bool:
        """A factor adds nothing to the depth."""
        if outer.derived_in != self._attempt and not self._look_at(outer.culprit, step, depth):
            return False
        factor: Factor | None = outer
        while factor is not None and factor.derived_in != self._attempt and factor.level > 0:
            for lit in factor.lits:
                if not self._look_at(lit, step, depth):
                    outer.culprit = lit
                    return False
            factor = factor.parent
        return True

    def _mark_derived(self, factor: Factor | None) -> None:
        while factor is not None and factor.derived_in != self._attempt:
            factor.derived_in = self._attempt
            factor = factor.parent

    def _derive_open(self, first: i64, depth: i64) -> bool:
        """The earliest first, and of two on one entry the stronger."""
        self._open.sort_with(self._open_lits, first)
        for index in range(first, self._open.size):
            position, lit = self._open.items[index], self._open_lits.items[index]
            if not self._is_derived(position, lit):
                if not self._derive(position, lit, depth):
                    self._failed_in.items[position] = self._nogood_count
                    return False
                self._derived_in.items[position] = self._attempt
                self._derived.items[position] = lit
        self._open.size = self._open_lits.size = first
        return True

    def _is_derived(self, position: i64, lit: Lit) -> bool:
        in_this_attempt = self._derived_in.items[position] == self._attempt
        return in_this_attempt and self._derived.items[position] <= lit

    def _has_failed(self, position: i64) -> bool:
        return self._failed_in.items[position] == self._nogood_count
