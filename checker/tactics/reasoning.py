"""Propagate a goal's sources together, until it is refuted or nothing more follows."""

from collections import Counter
from typing import Final

from ..kernel.terms import Term
from . import links
from .tactic import Tactic, tactic_of
from .work import Work

_SPARE_ROUNDS: Final = 12  # a cycle would creep on for ever
_HARDER_ROUNDS: Final = 4
_ORIGINS: Final = 2


class Reasoning:
    """As with a tactic, True means that the goal's last case is closed."""

    def __init__(self, work: Work) -> None:
        self.work: Final = work
        self.tactics: Final = [
            tactic_of(source) for source in dict.fromkeys(work.goal.sources[:-1])
        ]
        self._watchers: dict[str, list[Tactic]] | None = None
        self._edges: list[Term] = []
        self.rounds = 0  # so far
        self._most_rounds: Final = _SPARE_ROUNDS + len(self.tactics) + len(work.goal.atoms) // 2

    def terms(self) -> list[Term]:
        """The variables and edges that the goal speaks of."""
        variables = self.work.goal.terms.variables
        terms = [atom.term for atom in self.work.goal.atoms]
        terms += [term for tactic in self.tactics for term in tactic.terms()]
        terms += [variables[x] for term in terms if term.y is not None for x in (term.x, term.y)]
        return list(dict.fromkeys(terms))

    def thoroughly(self) -> bool:
        """Plainly, and then from each variable that many edges hang on."""
        if self._from_origin(-1):
            return True
        goal = self.work.goal
        edges = {atom.term for atom in goal.atoms if atom.term.y is not None}
        ends = Counter(sorted([x for edge in edges for x in (edge.x, edge.y or "")]))
        for hub, count in ends.most_common(_ORIGINS):
            if count > 1 and self._from_origin(goal.terms.variables[hub].index):
                return True
        return False

    def _from_origin(self, origin: int) -> bool:
        work = self.work
        work.origin = origin
        closed = self.settle(0) or self._harder()
        work.origin = -1
        return closed

    def _harder(self) -> bool:
        atoms = self.work.goal.atoms
        for _ in range(_HARDER_ROUNDS):
            before = len(atoms)
            for tactic in self.tactics:
                if tactic.look_harder(self.work):
                    return True
            if len(atoms) == before:
                break
            if self.settle(before):
                return True
        return False

    def settle(self, since: int) -> bool:
        """Follow up the atoms from this position on. From 0, every source has its turn."""
        work, atoms = self.work, self.work.goal.atoms
        if links.refute_crossed(work, since):
            return True
        due = self.tactics if since == 0 else self._woken(since)
        for _ in range(self._most_rounds):
            self.rounds += 1
            start = len(atoms)
            for tactic in due:
                before = len(atoms)
                if tactic.narrow(work) or links.refute_crossed(work, before):
                    return True
            for edge in self._edges_at(since):
                before = len(atoms)
                if links.narrow_edge(work, edge) or links.refute_crossed(work, before):
                    return True
            if len(atoms) == start or work.is_late():
                break
            due, since = self._woken(start), start
        return False

    def _edges_at(self, since: int) -> list[Term]:
        """Those that the atoms from this position on may bear on."""
        atoms = self.work.goal.atoms
        self._watch()
        edges = dict.fromkeys(
            self._edges + [atom.term for atom in atoms if atom.term.y is not None]
        )
        if since == 0 or not edges:
            return list(edges)
        moved = {x for atom in atoms[since:] for x in (atom.term.x, atom.term.y)}
        return [edge for edge in edges if edge.x in moved or edge.y in moved]

    def _woken(self, since: int) -> list[Tactic]:
        if len(self.tactics) == 1:
            return self.tactics
        watchers = self._watch()
        moved = {x for atom in self.work.goal.atoms[since:] for x in (atom.term.x, atom.term.y)}
        woken = {tactic for x in moved for tactic in watchers.get(x or "", [])}
        return [tactic for tactic in self.tactics if tactic in woken]

    def _watch(self) -> dict[str, list[Tactic]]:
        if self._watchers is None:
            self._watchers = {}
            for tactic in self.tactics:
                for term in tactic.terms():
                    if term.y is not None:
                        self._edges.append(term)
                    elif len(self.tactics) > 1:
                        self._watchers.setdefault(term.x, []).append(tactic)
        return self._watchers
