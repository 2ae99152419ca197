"""The strongest rival is the first variable with the best value that is certain."""

from typing import Final

from ..constraints.arg_max import Facts
from ..constraints.facts import Choice, Source
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing, hole
from .tactic import Global
from .work import Work, fixed_at


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Facts)
        self._scores: Final = source.scores
        self._index: Final = source.index

    def refute(self, work: Work) -> bool:
        rival = self._rival(work)
        return super().refute(work) or (rival >= 0 and work.refute(self._against(rival)))

    def prune(self, work: Work) -> bool:
        rival, count = self._rival(work), len(self._scores)
        if work.value(self._index) is not None:
            for j in range(count):
                if propagate(work, self._against(j), self.source.fact("rival", [j])):
                    return True
        elif rival >= 0:
            floor = work.least(self._scores[rival]) or 0
            for i, score in enumerate(self._scores):
                most = work.most(score)
                if most is not None and most - (rival < i) < floor and work.allows(self._index, i):
                    work.derive(hole(self._index, i), self._against(rival))
        return False

    def guess(self, work: Work) -> list[Atom]:
        """The winner, then its best value, and the worst for all the others."""
        winner = work.value(self._index)
        if winner is None:
            return fixed_at(self._index, work.least(self._index) or 0)
        slots = [x.times(-1) if i == winner else x for i, x in enumerate(self._scores)]
        bounded = [slot for slot in slots if work.least(slot) is not None]
        return fixing(work, bounded, [work.least(slot) or 0 for slot in bounded])

    def is_hard_for_z3(self, work: Work) -> bool:
        return False

    def _rival(self, work: Work) -> int:
        rival, best = -1, 0
        for position, score in enumerate(self._scores):
            least = work.least(score)
            if least is not None and (rival < 0 or least > best):
                rival, best = position, least
        return rival

    def _against(self, rival: int) -> Choice:
        return Choice(self.source, "rival", [rival])
