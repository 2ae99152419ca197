"""Sums, guarded or not. A short one also speaks of the edges between its variables."""

from itertools import combinations
from typing import Final

from ..constraints.facts import Choice, Fact, Source
from ..constraints.linear import Facts
from ..kernel.terms import Term
from .cases import propagate
from .tactic import Tactic
from .work import Work

_SHORT: Final = 4


class Own(Tactic):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._edges: list[tuple[Choice, Fact]] | None = None

    def refute(self, work: Work) -> bool:
        if super().refute(work):
            return True
        for choice, _ in self._on_edges():
            if work.refute(choice):
                return True
        return False

    def narrow(self, work: Work) -> bool:
        if super().narrow(work):
            return True
        for choice, fact in self._on_edges():
            if propagate(work, choice, fact):
                return True
        return False

    def terms(self) -> list[Term]:
        edges = [s.term for _, fact in self._on_edges() for s in fact.slots if s.term and s.term.y]
        return super().terms() + edges

    def _on_edges(self) -> list[tuple[Choice, Fact]]:
        if self._edges is None:
            source = self.source
            assert isinstance(source, Facts)
            slots = source.products()
            choices = [
                Choice(source, "edge", [i, j, k])
                for i, j in combinations(range(len(slots) if len(slots) <= _SHORT else 0), 2)
                if slots[i].term and slots[j].term and slots[i].coef == -slots[j].coef
                for k in range(len(self.basics))
            ]
            self._edges = [(choice, source.fact("edge", choice.numbers)) for choice in choices]
        return self._edges
