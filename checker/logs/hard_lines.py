"""The lines that neither one constraint nor a conflict analysis has confirmed at once.

They get their turns in *rounds*, each with more time than the last, so that none starves another.
"""

import time
from typing import Final, NamedTuple

from ...traces.logs.run import LogRun
from ...traces.logs.statements import BY_CHUFFED
from ..kernel.log import LogKernel, Step
from ..tactics.prover import Tactics
from .analyses import Analyses
from .assistance import Assistance
from .lines import Atoms, Line
from .needs import EARLIER, NO_CONSTRAINT, SEVERAL, WHOLE, Needs
from .neighbours import Group
from .premises import Premises
from .root import Root
from .settings import Settings
from .supports import Supports
from .witnesses import Witnesses


class _Round(NamedTuple):
    conflicts: int
    seconds: float


ROUNDS: Final = (_Round(300, 1.0), _Round(10_000, 4.0), _Round(10**12, 10.0**9))
_PYSAT_CONFLICTS: Final = (10, 300, 10_000)
_SEARCH_SECONDS: Final = 0.05  # on one constraint, in the first round
_ROOT_SECONDS: Final = 0.1  # of propagation, in the first round
_MOST_NEAR: Final = 200  # constraints


class Confirmed(NamedTuple):
    need: str
    group: Group


class Refuted(NamedTuple):
    """The witness is a solution of the model if it `is_whole`. Otherwise it satisfies `group`, and
    unless it `is_sure`, a line that is not confirmed could yet deny one of its values."""

    witness: dict[str, int]
    group: Group
    is_whole: bool
    is_sure: bool = True


class HardLines:
    def __init__(
        self,
        kernel: LogKernel,
        tactics: Tactics,
        run: LogRun,
        atoms: Atoms,
        needs: Needs,
        analyses: Analyses,
        premises: Premises,
        settings: Settings,
    ) -> None:
        self._kernel, self._run, self._needs = kernel, run, needs
        self._analyses, self._premises, self._settings = analyses, premises, settings
        self._root = root = Root(kernel, tactics, needs.neighbours)
        self.witnesses = witnesses = Witnesses(kernel, run)
        self.assistance = Assistance(
            kernel, run, atoms, premises, witnesses, direct=settings.direct
        )
        self._supports = Supports(
            kernel, tactics, atoms, needs, root, premises, witnesses, self.assistance
        )
        self._deadline = 0.0

    def is_restricted(self, line: Line) -> bool:
        """Whether it must follow from one constraint."""
        step = line.stated()
        is_exempt = line.is_marked_as_learned() or step.is_numbered
        return step.by is not None or (self._settings.strict and not is_exempt)

    def attempt(self, line: Line, number: int, seconds: float) -> Confirmed | Refuted | None:
        """In the round of this number, and in at most about so many seconds."""
        step, started, built = line.stated(), time.monotonic(), self.assistance.build_seconds
        is_last = number == len(ROUNDS) - 1
        self._deadline = started + (
            seconds if is_last else min(seconds / 2, ROUNDS[number].seconds)
        )
        self._kernel.replay.goal.timeout = self._left()
        try:
            self._needs.consider(step)
            if (witness := self.witnesses.against(step)) is not None:
                return Refuted(witness, self._needs.nearly_implying(), True)
            if step.stage is self._kernel.stage and (found := self._at_root(line, number)):
                return found
            if self.is_restricted(line):
                return self._by_one(step, number)
            return self._by_all(line, number)
        finally:
            line.seconds += time.monotonic() - started - (self.assistance.build_seconds - built)
            self._kernel.replay.goal.timeout = self._settings.quick_timeout

    def _left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.01)

    def _at_root(self, line: Line, number: int) -> Confirmed | None:
        """With all the root facts that can be had cheaply, and the lines that are confirmed."""
        kernel, needs, step = self._kernel, self._needs, line.stated()
        self._complete_root(self._left() / 4 if number else _ROOT_SECONDS)
        if kernel.is_contradictory:
            return (
                Confirmed(SEVERAL, needs.candidates()[0]) if kernel.by_contradiction(step) else None
            )
        may_be_learned = line.may_follow_from_others and step.by is None
        if may_be_learned and self._analyses.confirm(step):
            return Confirmed(EARLIER, NO_CONSTRAINT)
        if step.lit is not None:
            self._root.shave(step.lit.term)
        if needs.with_root(needs.groups):
            return self.as_needed()
        if may_be_learned and self._premises.solver().confirm(step, _PYSAT_CONFLICTS[number]):
            return Confirmed(EARLIER, NO_CONSTRAINT)
        if needs.partly(insisting=number > 0):
            return self.as_needed()
        kernel.replay.goal.timeout = self._left() / 4 if number else _SEARCH_SECONDS
        return self.as_needed() if needs.by_search(insisting=number > 0) else None

    def _complete_root(self, seconds: float) -> None:
        analyses = self._analyses
        analyses.retry_units()
        self._root.propagate(seconds)
        while analyses.is_stale():
            analyses.refresh()
            self._root.propagate(seconds)

    def as_needed(self) -> Confirmed:
        """How `Needs` has just confirmed a line."""
        return Confirmed(self._needs.reported_need(), self._needs.group)

    def _by_one(self, step: Step, number: int) -> Confirmed | Refuted | None:
        needs, conflicts = self._needs, ROUNDS[number].conflicts
        seconds = min(self._left() / 4, ROUNDS[1].seconds)
        witness = self.assistance.solution_with(step.atoms, step.stage, conflicts, seconds)
        if witness is not None:
            return Refuted(witness, needs.nearly_implying(), True)
        groups = needs.groups
        if step.by is None:
            touching = [group for name in needs.names for group in needs.neighbours.of(name)]
            groups = list(dict.fromkeys([needs.nearly_implying(), *touching]))
        found = self._supports.settle(groups, self._left())
        if isinstance(found, dict):
            return Refuted(found, groups[0], False, self._supports.is_sure)
        if self._kernel.by_contradiction(step):
            return self.as_needed() if found else Confirmed(SEVERAL, groups[0])
        return None

    def _by_all(self, line: Line, number: int) -> Confirmed | Refuted | None:
        """By the solver. z3 gets the constraints near it, and last of all the whole model."""
        step, needs, assistance = line.stated(), self._needs, self.assistance
        is_last, need = number == len(ROUNDS) - 1, WHOLE
        seconds = self._left() / 2 if number else self._left()
        witness = assistance.attempt(step, ROUNDS[number].conflicts, seconds)
        if step.is_confirmed and line.said.form == BY_CHUFFED and not self._settings.strict:
            assistance.export_facts()  # Chuffed leaves out what is true at its root
        everything = tuple(self._run.model.constraints)
        if not (witness or step.is_confirmed) and (number or not assistance.can_prove):
            near = needs.neighbours.around(needs.names, 1, _MOST_NEAR)
            ids = tuple(name for group in near for name in needs.cited(group))
            if len(near) < len(needs.neighbours.groups):
                assistance.ask_z3(step, tuple(dict.fromkeys(ids)), self._left() / 4)
                need = SEVERAL if step.is_confirmed else WHOLE
        if not (witness or step.is_confirmed) and (is_last or not assistance.can_prove):
            witness = assistance.ask_z3(step, everything, self._left())
        if witness is not None:
            return Refuted(witness, needs.nearly_implying(), True)
        return Confirmed(need, needs.candidates()[0]) if step.is_confirmed else None
