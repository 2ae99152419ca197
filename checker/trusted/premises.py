"""What a nogood may be derived from, and for how long each premise is kept."""

from typing import Final

from ..hints.cone import backward_cone
from .normal_form import Source
from .sat import follows
from .terms import GE, Atom, Terms
from .trail import Trail


class Premises:
    def __init__(self, terms: Terms, trail: Trail, timeout: float) -> None:
        self._terms: Final = terms
        self._trail: Final = trail
        self._timeout: Final = timeout
        self.conflicts: Final[list[list[Atom]]] = []  # until the next backtrack
        self.lemmas: Final[list[list[Atom]]] = []  # with `explain` records, until the next learn
        self.nogoods: Final[dict[str, Source]] = {}

    def refute(self, nogood: list[Atom]) -> bool | None:
        """Whether the nogood follows; None if PySAT ran out of time."""
        root_size = self._trail.root_size()
        if follows(nogood, self.nearest(nogood), root_size, self._timeout):
            return True
        return follows(nogood + self._of_emptied_terms(), self.every(), root_size, self._timeout)

    def nearest(self, nogood: list[Atom]) -> list[list[Atom]]:
        """The clauses that will probably do."""
        kept = self.conflicts + self.lemmas
        return kept + self._clauses_at(backward_cone(self._trail, nogood, kept))

    def every(self) -> list[list[Atom]]:
        clauses = self._clauses_at(list(range(len(self._trail.entries))))
        clauses += [source.atoms for source in self.nogoods.values() if source.atoms is not None]
        return self.conflicts + self.lemmas + clauses

    def _clauses_at(self, positions: list[int]) -> list[list[Atom]]:
        clauses = [self._trail.entries[position].clause for position in positions]
        return [clause for clause in clauses if clause is not None]

    def _of_emptied_terms(self) -> list[Atom]:
        """An atom on a term that has no value left at the root, so that PySAT hears of it."""
        for terms in (self._terms.variables.values(), self._terms.differences.values()):
            for term in terms:
                lo, hi = term.bounds_before(self._trail.root_size())
                if lo > hi:
                    return [Atom(term, GE, 0)]
        return []
