"""Drop or weaken the literals of a nogood that the others imply (Tempo, section 7)."""

from typing import Final

from mypy_extensions import i64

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
    """

    def __init__(self, causes: Causes, log: Log, depth: i64, weakening: bool) -> None:
        self._weakening: Final = weakening
        self._causes: Final = causes
        self._trail: Final = causes.trail
        self._log: Final = log
        self._depth: Final = depth
        self._in_nogood: Final = filled(len(causes.trail.bounds), _NONE)  # for each view
        self.arcs: i64 = 0
        # For each position: the last nogood in which it could not be derived, and the last
        # attempt in which it was, with the literal that was derived.
        self._failed_in: Final = Ints()
        self._derived_in: Final = Ints()
        self._derived: Final = Ints()
        self._nogood_count: i64 = 0
        self._attempt: i64 = 0
        self._steps: Final[list[Step]] = []
        self._steps_used: i64 = 0
        self._view: View = 0
        self._remainder: Lit = _NONE

    def minimise(self, nogood: Ints) -> None:
        """Leaves the first literal in place, and at most one literal on each view."""
        while self._derived.size < self._trail.size:
            self._failed_in.push(0)
            self._derived_in.push(0)
            self._derived.push(TRUE)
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

    def _weakest_form(self, lit: Lit) -> Lit:
        """What must stand in the nogood for this literal; _NONE if nothing."""
        self._view = view_of(lit)
        while lit != _NONE:
            self._attempt += 1
            self._steps_used = 0
            self._remainder = _NONE
            if not self._derive(self._trail.position_of(lit), lit, self._depth):
                break
            for index in range(self._steps_used):
                self._log.use(self._steps[index])
            lit = self._remainder
        return lit

    def _derive(self, position: i64, lit: Lit, depth: i64) -> bool:
        """Whether the reason of a literal follows from the nogood and the remainder."""
        if depth == 0 or self._trail.causes[position] == DECISION:
            return False
        if self._steps_used == len(self._steps):
            self._steps.append(Step())
        step = self._steps[self._steps_used]
        self._steps_used += 1
        self._causes.explain_entry(position, lit, step)
        self.arcs += step.reason.size
        for index in range(step.reason.size):
            if not self._follows(step.reason.items[index], step, depth - 1):
                return False
        return True

    def _follows(self, lit: Lit, step: Step, depth: i64) -> bool:
        view = view_of(lit)
        if view != self._view and self._in_nogood[view] <= lit:
            return True
        position = self._causes.position_in_reason(lit, step)
        if position == ROOT:
            return True
        if view == self._view and self._weakening:
            self._remainder = min(self._remainder, lit)
            return True
        if (
            self._derived_in.items[position] == self._attempt
            and self._derived.items[position] <= lit
        ):
            return True
        if self._failed_in.items[position] == self._nogood_count:
            return False
        if not self._derive(position, lit, depth):
            self._failed_in.items[position] = self._nogood_count
            return False
        self._derived_in.items[position] = self._attempt
        self._derived.items[position] = lit
        return True
