"""Values that get too much or too little, found by flows; and a flow for a witness."""

from typing import Final

from ..constraints.facts import Choice, Fact, Source
from ..constraints.occupancy import Occupancy
from ..constraints.slots import apart_from
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing, members, some_value
from .tactic import Global
from .transport import Transport
from .work import Work


class Own(Global):
    """A *place* is a position in the cover. The one after them all stands for any other value."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Occupancy)
        self.occupancy: Final = source
        self._places: Final = {value: k for k, value in enumerate(source.cover)}
        self._others: Final = [] if source.closed else apart_from(source.cover)
        self._sums: list[tuple[Choice, Fact]] | None = None

    def refute(self, work: Work) -> bool:
        arcs = self.arcs(work)
        under = self._lows_met(work, arcs)
        if under.crowd:
            return work.refute(Choice(self.source, "under", under.crowd))
        over = Transport(arcs, self.room(work))
        for place, room in enumerate(over.room):
            if room < 0:
                return work.refute(Choice(self.source, "over", [place]))
        for item, weight in enumerate(self.occupancy.weights):
            if not over.place(item, weight):
                return work.refute(Choice(self.source, "over", members(over.wanted)))
        return False

    def prune(self, work: Work) -> bool:
        """By each value alone, and by all of them together."""
        if self._sums is None:
            sets = [[k] for k in range(len(self.occupancy.cover))] + [list(self._places.values())]
            choices = [Choice(self.source, kind, ks) for ks in sets for kind in ("over", "under")]
            self._sums = [(c, self.source.fact(c.kind, c.numbers)) for c in choices]
        for choice, fact in self._sums:
            if propagate(work, choice, fact):
                return True
        return False

    def guess(self, work: Work) -> list[Atom]:
        occupancy, arcs = self.occupancy, self.arcs(work)
        under, flow = self._lows_met(work, arcs), Transport(arcs, self.room(work))
        for item, places in enumerate(under.loads):
            for place in places:
                flow.send(item, place, 1)
        if not all(flow.place(i, 1) for i, places in enumerate(under.loads) if not places):
            return []
        values = [some_value(work, x, self._others) or 0 for x in occupancy.items]
        for place, value in enumerate(occupancy.cover):
            for item in flow.loads[place]:
                values[item] = value
        return fixing(work, occupancy.items, values)

    def arcs(self, work: Work) -> list[int]:
        found = []
        for x in self.occupancy.items:
            mask = sum([1 << k for value, k in self._places.items() if work.allows(x, value)])
            elsewhere = some_value(work, x, self._others) is not None
            found.append(mask | int(elsewhere) << len(self.occupancy.cover))
        return found

    def room(self, work: Work) -> list[int]:
        ample = sum(self.occupancy.weights) + 1
        highs = [work.most(high) for high in self.occupancy.highs]
        return [ample if high is None else high for high in highs] + [ample]

    def _lows_met(self, work: Work, arcs: list[int]) -> Transport:
        """From the places to the items. Its crowd is empty if all the lows are met."""
        items = [0] * (len(self.occupancy.cover) + 1)
        for item, mask in enumerate(arcs):
            for place in members(mask):
                items[place] |= 1 << item
        flow = Transport(items, [*self.occupancy.weights])
        for place in self._places.values():
            if not flow.place(place, work.least(self.occupancy.lows[place]) or 0):
                return flow
        flow.crowd = []
        return flow
