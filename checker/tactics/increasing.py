"""The highest lower bound so far must fit below each later upper bound."""

from typing import Final

from ..constraints.facts import Choice, Source
from .cases import propagate
from .tactic import Global
from .work import Work


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._slots: Final = source.slots(source.record.vars)
        self._step: Final[int] = int(source.record.strict)

    def refute(self, work: Work) -> bool:
        highest, floor = -1, 0
        for j, slot in enumerate(self._slots):
            floor += self._step
            low, high = work.least(slot), work.most(slot)
            if highest >= 0 and high is not None and high < floor:
                return work.refute(Choice(self.source, "pair", [highest, j]))
            if low is not None and (highest < 0 or low > floor):
                highest, floor = j, low
        return False

    def prune(self, work: Work) -> bool:
        """Backwards, so that upper bounds too cross the list in one round."""
        facts = self.source.basics()
        for k in range(len(facts) - 1, -1, -1):
            if propagate(work, self.basics[k], facts[k]):
                return True
        return False

    def is_hard_for_z3(self, work: Work) -> bool:
        return False
