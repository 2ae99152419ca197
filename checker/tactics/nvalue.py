"""A matching bounds the number of values from above, and domains that do not meet from below."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.slots import among
from ..kernel.terms import Atom
from .cases import propagate
from .domains import allowed_mask, fixing, members, some_value
from .matching import Matching
from .tactic import Global
from .work import Work

_WIDEST_LISTED: Final = 256  # a wider domain is taken for its whole range


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._slots: Final = source.slots(source.record.vars)
        self._result: Final = source.slot(source.record.result)

    def refute(self, work: Work) -> bool:
        return super().refute(work) or any(work.refute(choice) for choice in self._bounds(work))

    def prune(self, work: Work) -> bool:
        for choice in self._bounds(work):
            if propagate(work, choice, self.source.fact(choice.kind, choice.numbers)):
                return True
        return False

    def guess(self, work: Work) -> list[Atom]:
        """From few values toward a matching, one variable at a time, until their number fits."""
        values, matched = self._few_values(work), self._matched(work)[0]
        fresh = max([*values, *matched.values()], default=0) + 1
        rank = min([*values, *matched.values()], default=0) - 1
        for position, slot in enumerate(self._slots):
            if work.allows(self._result, len(set(values))):
                break
            if position in matched:
                values[position] = matched[position]
            elif work.most(slot) is None:
                values[position] = work.next(slot, fresh)
                fresh = values[position] + 1
            elif work.least(slot) is None:
                values[position] = -work.next(slot.times(-1), -rank)
                rank = values[position] - 1
        if not work.allows(self._result, len(set(values))):
            return []
        return fixing(work, [*self._slots, self._result], [*values, len(set(values))])

    def _bounds(self, work: Work) -> list[Choice]:
        few = Choice(self.source, "few", self._matched(work)[1])
        return [few, Choice(self.source, "many", self._apart(work))]

    def _matched(self, work: Work) -> tuple[dict[int, int], list[int]]:
        """A value for as many positions as can be, and the values for which the others compete."""
        matching = Matching(work)
        scarce: set[int] = set()
        for position, slot in enumerate(self._slots):
            bounded = work.least(slot) is not None and work.most(slot) is not None
            if bounded and not matching.add(position, slot):
                scarce.update(matching.wanted)
        return {position: value for value, position in matching.owners.items()}, list(scarce)

    def _apart(self, work: Work) -> list[int]:
        """Greedily, by where the domains end."""
        taken: list[tuple[int, int, int]] = []
        for high, low, position in self._by_end(work):
            own = [(low, high)]
            if high - low < _WIDEST_LISTED:
                mask = allowed_mask(work, self._slots[position], low, high - low + 1)
                own = [(a or 0, b or 0) for a, b in among([low + k for k in members(mask)])]
            if low <= high and all(b < lo or hi < a for a, b in own for lo, hi, _ in taken):
                taken += [(a, b, position) for a, b in own]
        return [n for lo, hi, position in sorted(taken) for n in (position, lo, hi)]

    def _by_end(self, work: Work) -> list[tuple[int, int, int]]:
        found = []
        for position, slot in enumerate(self._slots):
            low, high = work.least(slot), work.most(slot)
            if low is not None and high is not None:
                found.append((high, low, position))
        return sorted(found)

    def _few_values(self, work: Work) -> list[int]:
        """Each takes a value that is in use if it can, and otherwise its greatest."""
        values = [0] * len(self._slots)
        used: list[int] = []
        order = [position for _, _, position in self._by_end(work)]
        for position in dict.fromkeys([*order, *range(len(values))]):
            slot = self._slots[position]
            value = some_value(work, slot, among(used))
            if value is None:
                high = work.most(slot)
                value = work.next(slot, 0) if high is None else high
                used.append(value)
            values[position] = value
        return values
