"""Decide a line that must follow from one constraint, with the domains and the root facts.

Values that satisfy the constraint and break the line refute it only if no root fact could rule them
out. That is so if each is part of a solution. It is also so if each has a support in every
constraint on its variable, those supports have supports in turn (arc consistency), and the earlier
lines deny none of them. A value that fails this test gives a root fact, and the line is tried anew.
"""

import time
from typing import Final

from ..kernel.log import LogKernel
from ..kernel.terms import EQ, GE, LE, NOW, Atom, Term
from ..tactics.prover import Effort, Tactics
from .assistance import Assistance
from .lines import Atoms
from .needs import Needs
from .neighbours import Group
from .premises import Premises
from .root import Root
from .witnesses import Witnesses

_CONFLICTS: Final = 200
_Value = tuple[str, int]


class _UndecidedError(Exception):
    pass


class Supports:
    def __init__(
        self,
        kernel: LogKernel,
        tactics: Tactics,
        atoms: Atoms,
        needs: Needs,
        root: Root,
        premises: Premises,
        witnesses: Witnesses,
        assistance: Assistance,
    ) -> None:
        self._kernel, self._tactics, self._atoms, self._needs = kernel, tactics, atoms, needs
        self._root, self._premises = root, premises
        self._witnesses, self._assistance = witnesses, assistance
        self._deadline = 0.0
        self._lasting: set[_Value] = set()
        self._in_solutions: set[_Value] = set()
        self.is_sure = False  # whether no line, confirmed or not, could deny the last values
        self._lasting_at: object = None

    def settle(self, groups: list[Group], seconds: float) -> dict[str, int] | bool | None:
        """For the step that `Needs` is considering: True if one of these confirms it, or values
        that refute it for the first if none can, or None."""
        self._deadline = time.monotonic() + seconds
        try:
            while not self._kernel.is_contradictory:
                witnesses = []
                for group in groups:
                    self._kernel.replay.goal.timeout = self._seconds_left()
                    if self._needs.least_need(group, Effort.FULL):
                        return True
                    witnesses.append(self._last_witness())
                values = [item for witness in witnesses for item in witness.items()]
                if self._all_last(values):
                    self.is_sure = self._in_solutions.issuperset(values)
                    return witnesses[0]
                self._root.propagate(self._seconds_left() / 2)
        except _UndecidedError:
            pass
        return None

    def _seconds_left(self) -> float:
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise _UndecidedError
        return left

    def _last_witness(self) -> dict[str, int]:
        if self._tactics.witness is None:
            raise _UndecidedError
        return self._tactics.witness

    def _all_last(self, values: list[_Value]) -> bool:
        """False if it has found a new root fact."""
        kernel = self._kernel
        if self._lasting_at != (now := (kernel.stage, len(kernel.replay.trail.entries))):
            self._lasting_at = now
            known = self._witnesses.at(kernel.stage)
            self._in_solutions = {value for solution in known for value in solution.items()}
            self._lasting = set(self._in_solutions)
        seen, waiting, asks_solver = set(values), list(dict.fromkeys(values)), True
        while waiting:
            value = waiting.pop()
            if value in self._lasting:
                continue
            atom = self._atoms.unique(Atom(kernel.replay.terms.variable(value[0]), EQ, value[1]))
            supports = self._supports_of(atom)
            if supports is None:
                return False
            if asks_solver:
                seconds = min(self._seconds_left() / 4, 1.0)
                found = self._assistance.solution_with([atom], kernel.stage, _CONFLICTS, seconds)
                asks_solver = found is not None
                self._in_solutions.update((found or {}).items())
                self._lasting.update((found or {}).items())
            if value not in self._lasting:
                waiting += [support for support in supports if support not in seen]
                seen.update(supports)
        self._lasting |= seen
        return True

    def _supports_of(self, atom: Atom) -> list[_Value] | None:
        """None if it has none, and so is ruled out at the root."""
        self._seconds_left()
        if self._premises.solver().derive(atom.negation(), _CONFLICTS):
            return None
        supports: list[_Value] = []
        for group in self._needs.neighbours.of(atom.term.x):
            if self._denies(group, atom):
                self._kernel.derive(atom.negation(), group.ids)
                self._widen(group, atom.term, atom.value)
                return None
            supports += self._last_witness().items()
        return supports

    def _denies(self, group: Group, atom: Atom) -> bool:
        self._kernel.replay.goal.timeout, self._tactics.effort = self._seconds_left(), Effort.FULL
        return self._kernel.replay.proves(group.ids, [atom], NOW)

    def _widen(self, group: Group, term: Term, value: int) -> None:
        """Rule out all values on one side of it too, in ever longer strides, if it denies them."""
        for op, sign in ((LE, 1), (GE, -1)):
            stride = 0
            while self._denies(group, Atom(term, op, value + sign * stride)):
                self._kernel.derive(Atom(term, op, value + sign * stride).negation(), group.ids)
                if self._kernel.is_contradictory:
                    return
                stride = 2 * stride + 1
