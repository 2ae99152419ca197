"""As for `global_cardinality`, but a witness must not split an item."""

from random import Random
from typing import Final

from ..kernel.terms import Atom
from . import global_cardinality
from .domains import fixing, members
from .resources.packing import fullest
from .work import Work

_TRIES: Final = 30
_LARGEST_BIN: Final = 1_000_000


class Own(global_cardinality.Own):
    def guess(self, work: Work) -> list[Atom]:
        occupancy, random = self.occupancy, Random(work.effort)
        arcs, highs = self.arcs(work), self.room(work)[:-1]
        lows = [max(work.least(low) or 0, 0) for low in occupancy.lows]
        for _ in range(_TRIES * (1 + work.effort)):
            places = _packed(occupancy.weights, arcs, lows, highs, random)
            if places is not None:
                return fixing(work, occupancy.items, [occupancy.cover[k] for k in places])
            if work.is_late():
                break
        return []


def _packed(
    weights: list[int], arcs: list[int], lows: list[int], highs: list[int], random: Random
) -> list[int] | None:
    """Bin after bin, each as full as the later ones can afford. Heavy items go first, and those
    with few bins left."""
    places, later = [-1] * len(weights), (1 << len(lows)) - 1
    bins = list(range(len(lows)))
    random.shuffle(bins)
    for place in bins:
        later &= ~(1 << place)
        waiting = [i for i, at in enumerate(places) if at < 0]
        spare = sum([weights[i] for i in waiting]) - sum([lows[k] for k in members(later)])
        chosen = [i for i in waiting if not arcs[i] & later]
        room = min(highs[place], spare) - sum([weights[i] for i in chosen])
        if room < 0 or any(not arcs[i] >> place & 1 for i in chosen):
            return None
        urges = {
            i: weights[i] * (1 + int(8 * random.random())) // (arcs[i] & later).bit_count()
            for i in waiting
            if arcs[i] & later and arcs[i] >> place & 1
        }
        free = sorted(urges, key=lambda i: urges[i])
        chosen += [free[k] for k in fullest([weights[i] for i in free], min(room, _LARGEST_BIN))]
        if sum([weights[i] for i in chosen]) < lows[place]:
            return None
        for item in chosen:
            places[item] = place
    return None if -1 in places else places
