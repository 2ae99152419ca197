"""The trace of a search, at its two levels.

Propagators never call the log. It catches up with the trail before anything else is written or
the trail shrinks, and explains each entry as of its own position, so the records are those that
writing at once would give, and the search is the same with a trace and without.
"""

from typing import Final

from mypy_extensions import i64

from .factors import Factor
from .ints import Ints
from .lines import Lines
from .lits import FALSE
from .propagator import Causes, Step
from .trail import DECISION, FACT


class Log:
    """Writes nothing."""

    def catch_up(self) -> None:
        """Write what the trail has gained."""

    def settle(self) -> None:
        """The root entries are about to leave the trail."""

    def conflict(self, step: Step) -> None:
        """A propagation failed, and the log has caught up."""

    def use(self, step: Step) -> None:
        """The next nogood rests on this explanation."""

    def learn(self, number: i64, nogood: Ints) -> None:
        """Comes before the backtrack that it leads to."""

    def backtrack(self, level: i64) -> None:
        """The trail is about to go back to a lower level."""

    def forget(self, numbers: list[int]) -> None:
        """These nogoods are dropped."""

    def flush(self) -> None:
        """Hand on every record so far, so that the caller can write one of its own."""

    def salvage(self) -> None:
        """After an exception: hand on the records that are whole, and explain nothing more."""


class ProofLog(Log):
    """The root propagations, and as lemmas the explanations that nogoods need."""

    def __init__(self, causes: Causes, lines: Lines, nogood_prefix: str) -> None:
        self.causes: Final = causes
        self.lines: Final = lines
        self.written: i64 = 0  # entries of the trail
        self._prefix: Final = nogood_prefix.encode()
        self._step: Final = Step()
        self._factors_written: i64 = 0

    def catch_up(self) -> None:
        if self.causes.trail.level() == 0:
            self.write_entries()

    def write_entries(self) -> None:
        trail = self.causes.trail
        for position in range(self.written, trail.size):
            lit, cause = trail.lits[position], trail.causes[position]
            if cause == DECISION:
                self.lines.text(b'{"t":"decide","lit":')
                self.lines.lit(lit)
                self.lines.end_record()
            elif cause != FACT and not self.causes.propagators[cause].self_evident:
                self.causes.explain_entry(position, lit, self._step)
                self.write_step(b'{"t":"prop",', self._step)
        self.written = trail.size

    def write_step(self, opening: bytes, step: Step) -> None:
        lines = self.lines
        for factor in step.factors:
            self._define(factor)
        lines.text(opening)
        if step.lit != FALSE:
            lines.text(b'"lit":')
            lines.lit(step.lit)
            lines.text(b",")
        lines.text(b'"reason":[')
        lines.lits(step.reason.items, step.reason.size)
        for factor in step.factors:
            self._cite(factor)
        lines.text(b"],")
        self.causes.propagators[step.cause].cite(step.why, lines)
        lines.end_record()

    def _define(self, factor: Factor | None) -> None:
        """Write a factor before its first use, and its ancestors before it."""
        unwritten: list[Factor] = []
        while factor is not None and factor.number == 0:
            unwritten.append(factor)
            factor = factor.parent
        for new in reversed(unwritten):
            self._factors_written += 1
            new.number = self._factors_written
            self.lines.text(b'{"t":"factor","id":')
            self.lines.name(b"f", new.number)
            self.lines.text(b',"of":[')
            if new.parent is not None:
                self._cite(new.parent)
            self.lines.lits(new.lits, len(new.lits))
            self.lines.text(b"]")
            self.lines.end_record()

    def _cite(self, factor: Factor) -> None:
        self.lines.next_item()
        self.lines.name(b"@f", factor.number)

    def settle(self) -> None:
        self.catch_up()
        self.written = 0

    def conflict(self, step: Step) -> None:
        self.use(step)

    def use(self, step: Step) -> None:
        if not self.causes.propagators[step.cause].self_evident:
            self.write_step(b'{"t":"lemma",', step)

    def backtrack(self, level: i64) -> None:
        """This trace has no levels, so it has to say which factors go."""
        live = self.causes.factors.live
        numbers: list[int] = []
        for index in range(len(live) - 1, -1, -1):
            if live[index].level <= level:
                break
            if live[index].number:
                numbers.append(live[index].number)
        self._forget(b"@f", numbers)

    def learn(self, number: i64, nogood: Ints) -> None:
        self.catch_up()
        lines = self.lines
        lines.text(b'{"t":"learn","id":')
        lines.name(self._prefix, number)
        lines.text(b',"nogood":[')
        lines.lits(nogood.items, nogood.size)
        lines.text(b"]")
        lines.end_record()

    def forget(self, numbers: list[int]) -> None:
        self._forget(self._prefix, numbers)

    def _forget(self, prefix: bytes, numbers: list[int]) -> None:
        if not numbers:
            return
        self.lines.text(b'{"t":"forget","ids":[')
        for number in numbers:
            self.lines.next_item()
            self.lines.name(prefix, number)
        self.lines.text(b"]")
        self.lines.end_record()

    def flush(self) -> None:
        self.catch_up()
        self.lines.flush()

    def salvage(self) -> None:
        self.lines.flush()


class FullLog(ProofLog):
    """Every decision and propagation, and each weakened reason that a nogood rests on."""

    def catch_up(self) -> None:
        self.write_entries()

    def conflict(self, step: Step) -> None:
        self.write_step(b'{"t":"conflict",' if step.lit == FALSE else b'{"t":"prop",', step)

    def use(self, step: Step) -> None:
        if step.weakened:
            self.write_step(b'{"t":"explain",', step)

    def backtrack(self, level: i64) -> None:
        self.catch_up()
        self.written = self.causes.trail.level_starts.items[level]
        self.lines.text(b'{"t":"backtrack","level":')
        self.lines.number(level)
        self.lines.end_record()
