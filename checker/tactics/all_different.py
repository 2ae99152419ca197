"""Hall sets, and values for a witness."""

from ..constraints.facts import Choice, Source
from ..kernel.terms import NE, Atom
from .matching import Matching
from .tactic import Positional
from .work import Work, fixed_at


class Own(Positional):
    def __init__(self, source: Source) -> None:
        super().__init__(source, source.record.vars)

    def refute(self, work: Work) -> bool:
        if work.origin < 0 and self._refute_interval(work):
            return True
        matching = self._matched(work)
        return bool(matching.crowd) and work.refute(
            self._hall(work, matching.crowd, [*matching.wanted])
        )

    def _refute_interval(self, work: Work) -> bool:
        """Most explanations name one Hall interval, and no more than the variables in it."""
        positions, first, last = self.touched(work), 0, 0
        for index, position in enumerate(positions):
            low, high = work.least(self.slots[position]), work.most(self.slots[position])
            if low is None or high is None:
                return False
            first, last = (low, high) if index == 0 else (min(first, low), max(last, high))
        values = [value for value in range(first, min(last + 1, first + len(positions)))]  # noqa: C416
        return len(values) < len(positions) and work.refute(self._hall(work, positions, values))

    def narrow(self, work: Work) -> bool:
        """A value that is taken is barred to the others."""
        if self.refute(work):
            return True
        touched = self.involved(work)
        slots = [work.measured(self.slots[position]) for position in touched]
        for i, taken in enumerate(slots):
            value = work.value(taken)
            if value is None:
                continue
            for j, slot in enumerate(slots):
                if i != j and slot.term is not None and work.allows(slot, value):
                    hole = Atom(slot.term, NE, (value - slot.offset) * slot.coef)
                    work.derive(hole, self._hall(work, [touched[i], touched[j]], [value]))
        return False

    def look_harder(self, work: Work) -> bool:
        close = [Choice(self.source, "span", positions) for positions in self.cliques(work)]
        return any(work.refute(choice) for choice in close)

    def guess(self, work: Work) -> list[Atom]:
        """What lacks a bound gets the first value that is free."""
        matching = self._matched(work)
        values = {position: value for value, position in matching.owners.items()}
        taken = set(matching.owners)
        for position, slot in enumerate(self.slots):
            if position not in values and not matching.crowd:
                sign = -1 if work.most(slot) is not None else 1
                turned = slot.times(sign)
                value = work.least(turned)
                value = work.next(turned, max(taken, default=0) if value is None else value)
                while sign * value in taken:
                    value = work.next(turned, value + 1)
                values[position] = sign * value
                taken.add(sign * value)
        unfixed = [i for i in values if work.value(self.slots[i]) is None]
        return [atom for i in unfixed for atom in fixed_at(self.slots[i], values[i])]

    def for_z3(self, work: Work) -> list[Choice]:
        involved = self.involved(work)
        spans = (
            [Choice(self.source, "span", involved)] if self.has_edges(work) and involved[3:] else []
        )
        return super().for_z3(work) + spans

    def _matched(self, work: Work) -> Matching:
        matching = Matching(work)
        for position in self.touched(work):
            slot = work.measured(self.slots[position])
            bounded = work.least(slot) is not None and work.most(slot) is not None
            if bounded and not matching.add(position, slot):
                return matching
        matching.crowd = []
        return matching

    def _hall(self, work: Work, positions: list[int], values: list[int]) -> Choice:
        return Choice(self.source, "pigeonhole", [work.origin, len(positions), *positions, *values])
