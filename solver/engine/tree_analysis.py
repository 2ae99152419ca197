"""Conflict analysis for the searches that do not learn (Vilím, sections 2 and 3).

The nogood's bounds are his conflict windows, and its edges his set of constraints. It is always
taken back as far as a decision, whose other branch comes next. That branch has the nogood for its
reason, so the explanations of both are combined when it fails in its turn.
"""

from mypy_extensions import i64

from .analysis import Analysis
from .lits import TRUE
from .trail import ROOT


class Backjumping(Analysis):
    """Goes to the last decision that the failure rests on, and skips those in between."""

    def cut(self) -> None:
        level = self.highest_level(self.trail.size)
        while level > 0 and not self.resolve_level(level):
            level = self.highest_level(self.trail.level_starts.items[level - 1])
        self.conclude(level)

    def resolve_level(self, level: i64) -> bool:
        """Resolve all that the level has propagated. Returns whether its decision is needed."""
        starts = self.trail.level_starts
        decision = starts.items[level - 1]
        end = starts.items[level] if level < starts.size else self.trail.size
        for position in range(end - 1, decision, -1):
            if self.needs.items[position] != TRUE:
                self.resolve(position)
        return self.needs.items[decision] != TRUE

    def conclude(self, level: i64) -> None:
        if level == 0:
            self.collect(ROOT)
            return
        decision = self.trail.level_starts.items[level - 1]
        self.nogood.push(self.trail.lits[decision])
        self.collect(decision)
        self.backjump_level = level - 1


class Chronological(Backjumping):
    """The baseline: it turns the last decision round, whether or not the failure rests on it."""

    def cut(self) -> None:
        self.resolve_level(self.trail.level())
        self.conclude(self.trail.level())
