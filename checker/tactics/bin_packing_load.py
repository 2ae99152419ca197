"""As for `global_cardinality`, and what follows because no item can be split."""

from random import Random
from typing import Final

from ..constraints.bin_packing_load import MOST_SUMS
from ..constraints.facts import Choice
from ..kernel.terms import Atom
from . import global_cardinality
from .domains import fixing, members
from .resources.packing import fullest
from .work import Work

_TRIES: Final = 30
_LARGEST_BIN: Final = 1_000_000


class Own(global_cardinality.Own):
    def look_harder(self, work: Work) -> bool:
        weights, arcs = self.occupancy.weights, self.arcs(work)
        if self._refute_crowd(work, arcs):
            return True
        for place in range(len(self.occupancy.cover)):
            signs = [1 if mask == 1 << place else 0 if mask >> place & 1 else -1 for mask in arcs]
            free = [weights[i] for i, sign in enumerate(signs) if sign == 0]
            if min(sum(free), 1 << len(free)) >= MOST_SUMS:
                continue
            totals = {sum([weights[i] for i, sign in enumerate(signs) if sign > 0])}
            for weight in free:
                totals.update([total + weight for total in totals])
            load, choice = (
                self.occupancy.lows[place],
                Choice(self.source, "subsets", [place, *signs]),
            )
            left = [total for total in totals if work.allows(load, total)]
            if not left:
                return work.refute(choice)
            work.raise_to(load, min(left), choice)
            work.raise_to(load.times(-1), -max(left), choice)
        return False

    def _refute_crowd(self, work: Work, arcs: list[int]) -> bool:
        """The heaviest items, and the bins that are left to them."""
        weights, room, mask = self.occupancy.weights, self.room(work), 0
        items = sorted(range(len(weights)), key=lambda i: -weights[i])
        for count, item in enumerate(items, 1):
            mask |= arcs[item]
            places = members(mask)
            most = (count - 1) // max(len(places), 1)
            capacity = max([room[k] for k in places], default=0)
            if sum([weights[i] for i in items[count - most - 1 : count]]) > capacity:
                numbers = [capacity, most, count, *items[:count], *places]
                if work.refute(Choice(self.source, "crowd", numbers)):
                    return True
        return False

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
    """Bin after bin, mostly the tightest first, each as full as the later ones can afford. Heavy
    items go first, and those with few bins left."""
    places, later = [-1] * len(weights), (1 << len(lows)) - 1
    bins = list(range(len(lows)))
    random.shuffle(bins)
    if random.random() < 0.75:
        bins.sort(key=lambda place: highs[place] - lows[place])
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
