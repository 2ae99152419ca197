"""Taking each value of the chain as early as possible leaves the most to the later positions."""

from typing import Final

from ..constraints.chain import Chain
from ..constraints.facts import Choice, Source
from ..constraints.slots import Ranges, Slot
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing, some_value
from .tactic import Global
from .work import Work


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Chain)
        self._chain: Final = source

    def refute(self, work: Work) -> bool:
        rises, _ = self._greedy(work)
        stuck = len(rises) < len(self._chain.word)
        return stuck and work.refute(Choice(self.source, "levels", rises))

    def prune(self, work: Work) -> bool:
        rises, _ = self._greedy(work)
        level = 0
        for at, rise in enumerate(rises):
            slot, allowed = self._chain.word[at], self._chain.allowed(level)
            if _may_leave(work, slot, allowed):
                choice = Choice(self.source, "levels", rises[:at])
                if propagate(work, choice, self.source.fact("levels", choice.numbers)):
                    return True
            level += rise
        return False

    def guess(self, work: Work) -> list[Atom]:
        return fixing(work, self._chain.word, self._greedy(work)[1])

    def _greedy(self, work: Work) -> tuple[list[int], list[int]]:
        """Where the level rises, and the values, up to a position that has none."""
        chain, level = self._chain, 0
        rises: list[int] = []
        values: list[int] = []
        allowed = chain.allowed(0)
        for slot in chain.word:
            value = some_value(work, slot, allowed)
            if value is None:
                break
            due = chain.due(level)
            if due is not None and work.allows(slot, due):
                level, value = level + 1, due
                allowed = chain.allowed(level)
            rises.append(int(value == due))
            values.append(value)
        return rises, values


def _may_leave(work: Work, slot: Slot, allowed: Ranges) -> bool:
    """For ranges that are open below."""
    starts = [lo for lo, _ in allowed[1:]] + [None]
    gaps: Ranges = [
        (hi + 1, None if lo is None else lo - 1)
        for (_, hi), lo in zip(allowed, starts, strict=True)
        if hi is not None
    ]
    return some_value(work, slot, gaps) is not None
