"""Facts that follow at the root, found only once a line needs them."""

import time
from collections import deque
from typing import Final

from ..kernel.goal import Goal, Prover
from ..kernel.replay import Replay
from ..kernel.terms import GE, LE, NE, Atom, Term
from ..tactics.prover import Effort, Tactics
from ..tactics.reasoning import Reasoning
from .neighbours import Group, Neighbours

_SECONDS: Final = 20.0  # for one call
_VISITS: Final = 30  # of one constraint in one call; bounds may creep
_MOST_VALUES: Final = 2000  # of one constraint's variables, to try one by one


class _Scout(Prover):
    """Sees what propagation derives, and proves nothing."""

    def __init__(self, tactics: Tactics) -> None:
        self._tactics: Final = tactics
        self.found: list[Atom] = []

    def prove(self, goal: Goal) -> None:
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
    def __init__(self, replay: Replay, tactics: Tactics, neighbours: Neighbours) -> None:
        self._replay: Final = replay
        self._tactics: Final = tactics
        self._neighbours: Final = neighbours
        self._scout: Final = _Scout(tactics)
        self._due: Final[dict[Group, None]] = dict.fromkeys(neighbours.groups)
        self._tried: Final[set[Group]] = set()

    def wake(self, groups: list[Group]) -> None:
        self._due.update(dict.fromkeys(groups))

    def propagate(self) -> None:
        if not self._due:
            return
        replay, deadline = self._replay, time.monotonic() + _SECONDS
        waiting, visits = deque(self._due), dict.fromkeys(self._due, 0)
        while waiting and time.monotonic() < deadline:
            group = waiting.popleft()
            del self._due[group]
            self._scout.found = []
            replay.goal.decide(
                replay.sources.cited(group.ids), [], replay.trail.root_size(), self._scout
            )
            for name in {
                atom.term.x
                for atom in self._scout.found
                if self._derive(atom, group, Effort.PROPAGATE)
            }:
                for other in self._neighbours.of(name):
                    if (
                        other is not group
                        and other not in self._due
                        and visits.get(other, 0) < _VISITS
                    ):
                        visits[other] = visits.get(other, 0) + 1
                        self._due[other] = None
                        waiting.append(other)
        self._due.clear()

    def try_values(self, groups: list[Group]) -> None:
        """Remove each value that one of these constraints cannot support, as a solver may."""
        deadline = time.monotonic() + _SECONDS
        for group in [group for group in groups if group not in self._tried]:
            self._tried.add(group)
            terms = [self._replay.terms.variable(name) for name in sorted(group.names)]
            terms = [term for term in terms if term.hi - term.lo < _MOST_VALUES]
            if sum([term.hi - term.lo for term in terms]) > _MOST_VALUES:
                continue
            for term in terms:
                if time.monotonic() < deadline and self._shave(term, group):
                    self.wake(self._neighbours.of(term.x))
        self.propagate()

    def _shave(self, term: Term, group: Group) -> bool:
        values = list(range(term.lo, term.hi + 1))
        holes = [Atom(term, NE, value) for value in values if len(values) > 1]
        return sum([self._derive(hole, group, Effort.PROPAGATE) for hole in holes]) > 0

    def assume(self, atom: Atom, name: str) -> None:
        """What the constraint of this id states."""
        self._tactics.effort = Effort.FULL
        if self._replay.derive(atom, (name,)):
            self.wake(self._neighbours.of(atom.term.x))

    def _derive(self, atom: Atom, group: Group, effort: int) -> bool:
        if atom.is_true() or (atom.op in (GE, LE) and abs(atom.value) > 10**30):
            return False
        self._tactics.effort = effort
        return self._replay.derive(atom, group.ids)
