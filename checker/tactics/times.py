"""Products: each corner of the bounds suggests a bound, and the kernel says if it holds."""

from ..constraints.slots import Slot
from .tactic import Tactic
from .work import Work


class Own(Tactic):
    def narrow(self, work: Work) -> bool:
        if self.refute(work):
            return True
        record = self.source.record
        x, y, result = self.source.slots((record.x, record.y, record.result))
        products = [a * b for a in _ends(work, x) for b in _ends(work, y)]
        self._try(work, result, [0, *products])
        for factor, other in ((x, y), (y, x)):
            quotients = [z // b for z in _ends(work, result) for b in _ends(work, other) if b]
            self._try(work, factor, [-1, 1, *quotients, *[q + 1 for q in quotients]])
        return False

    def _try(self, work: Work, slot: Slot, values: list[int]) -> None:
        for sign in (1, -1):
            for value in sorted({sign * value for value in values}, reverse=True):
                for choice in self.basics:
                    work.raise_to(slot.times(sign), value, choice)


def _ends(work: Work, slot: Slot) -> list[int]:
    return [end for end in (work.least(slot), work.most(slot)) if end is not None]
