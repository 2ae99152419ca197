"""The lists agree until the first may be below the second, and must not be above it before."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.slots import Slot
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing
from .tactic import Global
from .work import Work


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        xs, ys = source.slots(source.record.xs), source.slots(source.record.ys)
        self._pairs: Final = list(zip(xs, ys, strict=False))

    def refute(self, work: Work) -> bool:
        for k, (x, y) in enumerate(self._pairs):
            lead = _lead(work, x, y)
            if lead != 0:
                return lead < 0 and work.refute(Choice(self.source, "prefix", [k]))
        return work.refute(Choice(self.source, "prefix", [len(self._pairs)]))

    def prune(self, work: Work) -> bool:
        """It stops at the second position that may decide the order."""
        chances = 0
        for k in range(len(self._pairs) + 1):
            lead = _lead(work, *self._pairs[k]) if k < len(self._pairs) else -1
            if chances == 0 or lead < 0:
                choice = Choice(self.source, "prefix", [k])
                if propagate(work, choice, self.source.fact("prefix", [k])):
                    return True
            chances += lead > 0
            if chances > 1 or lead < 0:
                break
        return False

    def guess(self, work: Work) -> list[Atom]:
        slots = [x for x, _ in self._pairs] + [y.times(-1) for _, y in self._pairs]
        bounded = [slot for slot in slots if work.least(slot) is not None]
        return fixing(work, bounded, [work.least(slot) or 0 for slot in bounded])

    def is_hard_for_z3(self, work: Work) -> bool:
        return False


def _lead(work: Work, x: Slot, y: Slot) -> int:
    """How far y can be above x; some positive number if there is no limit."""
    low, high = work.least(x), work.most(y)
    return 1 if low is None or high is None else high - low
