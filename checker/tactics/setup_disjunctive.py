"""A machine with each task's least setup added, and then each pair with its own setup."""

from random import Random
from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.setup_disjunctive import Facts
from ..kernel.terms import Atom
from . import optional_disjunctive
from .cases import propagate
from .domains import fixing
from .work import Work

_TRIES: Final = 6


class Own(optional_disjunctive.Own):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Facts)
        self._durations: Final = source.plain
        self._setups: Final[list[list[int]]] = [list(times) for times in source.record.setups]

    def narrow(self, work: Work) -> bool:
        if super().narrow(work):
            return True
        tasks = [k for k in self.touched(work) if self.is_present(work, k)]
        for at, i in enumerate(tasks):
            for j in tasks[:at]:
                if self._cannot_precede(work, i, j) or self._cannot_precede(work, j, i):
                    choice = Choice(self.source, "apart", [i, j])
                    if propagate(work, choice, self.source.fact("apart", [i, j])):
                        return True
        return False

    def guess(self, work: Work) -> list[Atom]:
        durations = [work.least(duration) or 0 for duration in self._durations]
        first = self.absences(work) or fixing(work, self._durations, durations)
        if first:
            return first
        tasks = [k for k in range(len(durations)) if self.is_present(work, k)]
        random = Random(work.effort)
        for attempt in range(_TRIES * (1 + work.effort)):
            starts = self._in_a_row(work, tasks, durations, attempt, random)
            if starts is not None:
                return fixing(work, [self.slots[k] for k in starts], list(starts.values()))
            if work.is_late():
                break
        return []

    def _cannot_precede(self, work: Work, i: int, j: int) -> bool:
        low, high = work.least(self.slots[i]), work.most(self.slots[j])
        lasts = (work.least(self._durations[i]) or 0) + self._setups[i][j]
        return low is not None and high is not None and low + lasts > high

    def _in_a_row(
        self, work: Work, tasks: list[int], durations: list[int], attempt: int, random: Random
    ) -> dict[int, int] | None:
        """Next comes the most urgent task, or on odd attempts the one that can start first."""
        ends = [v for x in self.slots for v in (work.least(x), work.most(x)) if v is not None]
        ample = sum(durations) + sum([max(times) for times in self._setups])
        ready = {k: work.next(self.slots[k], min(ends, default=0) - ample) for k in tasks}
        never, starts = max(ends, default=0) + ample, {}
        highs = [work.most(slot) for slot in self.slots]
        due = [never if high is None else high for high in highs]
        while ready:
            ranks = [
                (due[k] == never, ready[k] if attempt % 2 else due[k] + durations[k], due[k], k)
                for k in ready
            ]
            best = sorted(ranks)[:2]
            task = best[-1 if attempt > 1 and random.random() * len(tasks) < 2 else 0][3]
            start = starts[task] = work.next(self.slots[task], ready.pop(task))
            if start > due[task]:
                return None
            for k in ready:
                ready[k] = max(ready[k], start + durations[task] + self._setups[task][k])
        return starts
