"""Propagators that explain at once."""

from typing import Final

from mypy_extensions import i64

from .factors import INLINE, Factor
from .ints import Ints
from .lines import Lines
from .lits import TRUE, Lit
from .propagator import Causes, Propagator, Step

# A reason lies in the trail's notes as two factors' places, a count, and that many literals.
_COUNT: Final = 2
_LITS: Final = 3


class Eager(Propagator):
    def __init__(self, causes: Causes, cited: bytes) -> None:
        super().__init__(causes)
        self.dear = self.eager = True
        self.factors: Final = causes.factors
        self._cited: Final = cited
        self._reason: Final = Ints()

    def because(self, lit: Lit) -> None:
        """Add to the reason of the next `infer`."""
        if lit != TRUE:
            self._reason.push(lit)

    def infer(self, lit: Lit) -> bool:
        """Set a literal for the reason given since the last call. False on a conflict."""
        notes, count = self.trail.notes, self._reason.size
        why, self._reason.size = notes.size, 0
        if self.trail.is_true(lit):
            return True
        notes.push(INLINE)
        notes.push(INLINE)
        notes.push(count)
        for index in range(count):
            notes.push(self._reason.items[index])
        self.factors.arcs += count
        return self.set(lit, why)

    def conclude(self, lit: Lit, own: Lit, first: Factor, second: Factor | None) -> bool:
        """Set a literal that is not yet true, for the reason of `own` and the shared parts."""
        notes = self.trail.notes
        why = notes.size
        notes.push(first.place)
        notes.push(INLINE if second is None else second.place)
        notes.push(0)
        if own != TRUE:
            notes.push(own)
        self._cite_or_copy(first)
        if second is not None:
            self._cite_or_copy(second)
        notes.items[why + _COUNT] = notes.size - why - _LITS
        self.factors.arcs += notes.size - why - _LITS
        return self.set(lit, why)

    def _cite_or_copy(self, factor: Factor) -> None:
        if factor.place == INLINE:
            for lit in factor.lits:
                self.trail.notes.push(lit)
        else:
            self.factors.arcs += 1

    def explain(self, step: Step) -> None:
        notes, why = self.trail.notes.items, step.why
        for index in range(why, why + _COUNT):
            if notes[index] != INLINE:
                step.factors.append(self.factors.live[notes[index]])
        for index in range(why + _LITS, why + _LITS + notes[why + _COUNT]):
            step.reason.push(notes[index])

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
