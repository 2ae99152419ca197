"""Facts that follow at the root by propagation, found only once a line needs them."""

import time
from collections import deque
from typing import Final

from ..kernel.goal import Goal, Prover
from ..kernel.log import LogKernel
from ..kernel.terms import GE, LE, NE, Atom, Term
from ..tactics.prover import Effort, Tactics
from ..tactics.reasoning import Reasoning
from .neighbours import Group, Neighbours

_LOOKUPS: Final = ("element", "offset_element", "table")
_SMALL: Final = 3  # variables of a constraint
_MOST_VALUES: Final = 2000
_MOST_SHAVES: Final = 20  # of one variable
_VISITS: Final = 30  # of one constraint in one call; bounds may creep


class _Scout(Prover):
    """Sees what propagation derives, and proves nothing."""

    def __init__(self, tactics: Tactics) -> None:
        self._tactics: Final = tactics
        self.found: list[Atom] = []

    def prove(self, goal: Goal) -> None:
        self._tactics.work.deadline = goal.deadline
        reasoning = Reasoning(self._tactics.work)
        terms = reasoning.terms()
        for term in terms:
            goal.assume_root(term)
        known = len(goal.atoms)
        if reasoning.settle(0):  # there is no solution, so anything follows
            self.found = [Atom(term, GE, term.hi + 1) for term in terms if term.y is None][:1]
        else:
            self.found = [atom for atom in goal.atoms[known:] if atom.term.y is None]


class Root:
    """It may stop short of the fixpoint, so no line may be blamed for lack of a fact."""

    def __init__(self, kernel: LogKernel, tactics: Tactics, neighbours: Neighbours) -> None:
        self._kernel: Final = kernel
        self._tactics: Final = tactics
        self._neighbours: Final = neighbours
        self._scout: Final = _Scout(tactics)
        self._due: Final[dict[Group, None]] = dict.fromkeys(neighbours.groups)
        self._shaved: Final[dict[Term, list[int]]] = {}  # the size of the root after each time
        self._seen = 0  # entries of the root

    def propagate(self, seconds: float) -> None:
        """What there is no time for is left to the next call."""
        replay, deadline = self._kernel.replay, time.monotonic() + seconds
        visits: dict[Group, int] = {}
        waiting = deque(self._due)
        self._wake(waiting, visits, None)
        while waiting and time.monotonic() < deadline and not self._kernel.is_contradictory:
            group = waiting.popleft()
            del self._due[group]
            self._scout.found = []
            sources = replay.sources.cited(group.ids)
            replay.goal.decide(sources, [], replay.trail.root_size(), self._scout)
            for atom in reversed(self._scout.found):
                self._derive(atom, group)
            self._wake(waiting, visits, group)

    def shave(self, term: Term) -> None:
        """Remove each value that a small `element` or `table` cannot support, as solvers do."""
        size, shaved = len(self._kernel.replay.trail.entries), self._shaved.setdefault(term, [])
        if term.y is not None or not 1 < term.hi - term.lo < _MOST_VALUES:
            return
        if len(shaved) >= _MOST_SHAVES or size in shaved:
            return
        constraints = self._kernel.replay.model.constraints
        for group in self._neighbours.of(term.x):
            if len(group.names) <= _SMALL and constraints[group.ids[0]].type in _LOOKUPS:
                for value in range(term.lo + 1, term.hi):
                    self._derive(Atom(term, NE, value), group)
        shaved.append(len(self._kernel.replay.trail.entries))

    def _wake(self, waiting: deque[Group], visits: dict[Group, int], cause: Group | None) -> None:
        """The constraints on each variable of which the root has news."""
        entries = self._kernel.replay.trail.entries
        for position in range(self._seen, len(entries)):
            for group in self._neighbours.of(entries[position].atom.term.x):
                if group is not cause and group not in self._due and visits.get(group, 0) < _VISITS:
                    visits[group] = visits.get(group, 0) + 1
                    self._due[group] = None
                    waiting.append(group)
        self._seen = len(entries)

    def _derive(self, atom: Atom, group: Group) -> None:
        if not (atom.is_true() or (atom.op in (GE, LE) and abs(atom.value) > 10**30)):
            self._tactics.effort = Effort.PROPAGATE
            self._kernel.derive(atom, group.ids)
