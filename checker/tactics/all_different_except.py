"""Hall sets among the variables that can take no excepted value."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.slots import among
from ..kernel.terms import Atom
from .domains import fixing, hole, some_value
from .matching import Matching
from .tactic import Global
from .work import Work


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._slots: Final = source.slots(source.record.vars)
        self._excepted: Final = among(source.record.values)

    def refute(self, work: Work) -> bool:
        matching = self._matched(work)
        crowd = matching.crowd
        return bool(crowd) and work.refute(self._hall(crowd, list(matching.wanted)))

    def prune(self, work: Work) -> bool:
        for i, taken in enumerate(self._slots):
            value = work.value(taken)
            if value is not None and value not in self.source.record.values:
                for j, slot in enumerate(self._slots):
                    if i != j and work.allows(slot, value):
                        work.derive(hole(slot, value), self._hall([i, j], [value]))
        return False

    def guess(self, work: Work) -> list[Atom]:
        matched = {position: value for value, position in self._matched(work).owners.items()}
        taken, values = set(matched.values()), []
        for position, slot in enumerate(self._slots):
            value = matched.get(position, some_value(work, slot, self._excepted))
            if value is None:
                sign = 1 if work.most(slot) is None else -1
                beyond = max([sign * v for v in taken], default=0) + 1
                value = sign * work.next(slot.times(sign), beyond)
                taken.add(value)
            values.append(value)
        return fixing(work, self._slots, values)

    def _matched(self, work: Work) -> Matching:
        matching = Matching(work)
        for position, slot in enumerate(self._slots):
            bounded = work.least(slot) is not None and work.most(slot) is not None
            needy = bounded and some_value(work, slot, self._excepted) is None
            if needy and not matching.add(position, slot):
                return matching
        matching.crowd = []
        return matching

    def _hall(self, positions: list[int], values: list[int]) -> Choice:
        return Choice(self.source, "pigeonhole", [len(positions), *positions, *values])
