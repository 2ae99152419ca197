"""From the case that a round has found to the smallest one with the same cause."""

import time
from dataclasses import replace
from itertools import count
from typing import Final

from ..campaign.rounds import Round, drive
from ..campaign.sandbox import sandbox_for
from ..case import Case, Coverage, Failing
from ..solvers.running import HANG
from ..strategies.drawing import FoundError, Stop
from .model_edits import reduce, weight

_HYPOTHESIS_SECONDS: Final = 3.0
_REDUCER_SECONDS: Final = 10.0
_FEW: Final = 6
# While a case has more variables than the first number, look for another until the second.
_SECOND_LOOKS: Final = ((_FEW, 35.0), (4, 10.0))


def shrink(work: Round, found: Failing) -> Failing:
    shrinker = _Shrinker(work, found)
    shrinker.by_hypothesis()
    shrinker.by_reducer(shrinker.best)
    shrinker.by_looking_again()
    confirmed = sandbox_for(work.subject).examine(shrinker.best.model_case())[1]
    return confirmed if confirmed and confirmed.cause == found.cause else found


class _Shrinker:
    def __init__(self, work: Round, found: Failing) -> None:
        self.best = found
        self._work = work
        self._sandbox = sandbox_for(work.subject)
        self._started = time.monotonic()
        self._seconds = work.impatience if HANG in (found.cause, *work.known) else None

    def by_hypothesis(self) -> None:
        """The same seed leads to the same case again, and this time hypothesis is told."""
        deadline = time.monotonic() + _REDUCER_SECONDS

        def examine(case: Case) -> Coverage:
            nonlocal deadline
            if time.monotonic() > deadline:
                raise Stop
            coverage, failing = self._attempt(case)
            if failing is not None:
                deadline = min(deadline, time.monotonic() + _HYPOTHESIS_SECONDS)
                self._offer(failing)
                raise FoundError
            return coverage

        drive(self._work, self._sandbox, examine)

    def by_reducer(self, failing: Failing) -> None:
        deadline = time.monotonic() + _REDUCER_SECONDS
        self._offer(reduce(failing, lambda case: self._attempt(case)[1], deadline))

    def by_looking_again(self) -> None:
        """A case that depends on the course of the search may allow no small step at all."""

        def examine(case: Case) -> Coverage:
            if not self._worth_a_look():
                raise Stop
            if (
                len(case.model.variables)
                > min(len(self.best.model_case().model.variables), _FEW) + 1
            ):
                return Coverage()
            coverage, failing = self._attempt(case)
            if failing is not None:
                self.by_reducer(failing)
                raise Stop
            return coverage

        for seed in count(self._work.seed + 1):
            if not self._worth_a_look():
                return
            drive(replace(self._work, seed=seed, database=None), self._sandbox, examine)

    def _worth_a_look(self) -> bool:
        size, seconds = (
            len(self.best.model_case().model.variables),
            time.monotonic() - self._started,
        )
        return any(size > most and seconds < until for most, until in _SECOND_LOOKS)

    def _attempt(self, case: Case) -> tuple[Coverage, Failing | None]:
        coverage, failing = self._sandbox.examine(case, self._seconds, self.best.cause)
        return coverage, failing if failing and failing.cause == self.best.cause else None

    def _offer(self, failing: Failing) -> None:
        self.best = min(self.best, failing, key=lambda one: weight(one.model_case()))
