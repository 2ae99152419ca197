"""`bin_packing_load`: each item goes into a bin, whose load is the weight in it."""

from typing import Final

from ...traces.constraints.bin_packing_load import BinPackingLoad
from .facts import Fact, require, require_distinct, some_slot
from .formulas import Formulas, all_of, number, sum_of
from .occupancy import Occupancy
from .slots import Slot, among
from .values import Values, unordered, value_of, values_of

MOST_SUMS: Final = 100_000


def formula(packing: BinPackingLoad, formulas: Formulas) -> str:
    bins, first = formulas.operands(packing.bins), packing.offset
    terms = [f"(<= {number(first)} {x} {number(first + len(packing.loads) - 1)})" for x in bins]
    for k, load in enumerate(formulas.operands(packing.loads)):
        items = zip(bins, packing.weights, strict=True)
        weights = [f"(ite (= {x} {number(first + k)}) {number(w)} 0)" for x, w in items]
        terms.append(f"(= {load} {sum_of(weights)})")
    return all_of(terms)


def violation(packing: BinPackingLoad, values: Values) -> str | None:
    held = [0] * len(packing.loads)
    for operand, weight in zip(packing.bins, packing.weights, strict=True):
        at = value_of(operand, values) - packing.offset
        if not 0 <= at < len(held):
            return f"there is no bin {at + packing.offset}"
        held[at] += weight
    for at, load in enumerate(values_of(packing.loads, values)):
        if load != held[at]:
            return f"bin {at + packing.offset} holds {held[at]}, and its load is {load}"
    return None


def outline(packing: BinPackingLoad) -> object:
    items = unordered(zip(packing.bins, packing.weights, strict=True))
    return packing.loads, items, packing.offset


class Facts(Occupancy):
    """The kinds that an `Occupancy` lacks are `subsets` and `crowd`, which hold because no
    item can be split. Each is stated by the method of its name."""

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind == "subsets":
            return self.subsets(numbers)
        return self.crowd(numbers) if kind == "crowd" else super().consequence(kind, numbers)

    def subsets(self, numbers: list[int]) -> Fact:
        """[bin, a sign for each item]: the load is the weight of the positive items and some of
        those at 0, unless a positive one goes elsewhere, or a negative one into this bin."""
        place, signs = numbers[0], numbers[1:]
        require(place >= 0 and len(signs) == len(self.items))
        escapes: list[Slot] = []
        certain, sums = 0, {0}
        for item, weight, sign in zip(self.items, self.weights, signs, strict=True):
            if sign > 0:
                certain += weight
                escapes.append(item.differs(self.cover[place]))
            elif sign < 0:
                escapes.append(item.equals(self.cover[place]))
            else:
                sums.update([total + weight for total in sums])
                require(len(sums) <= MOST_SUMS)
        return some_slot([*escapes, self.lows[place].inside(among([certain + s for s in sums]))])

    def crowd(self, numbers: list[int]) -> Fact:
        """[capacity, most, n, n items, bins]: if `most` of the items are all that fit the capacity,
        and that leaves these bins too few, then an item goes elsewhere or a load is greater."""
        capacity, most, count = numbers[:3]
        items, places = numbers[3 : 3 + count], numbers[3 + count :]
        require_distinct(items)
        require_distinct(places)
        lightest = sorted([self.weights[i] for i in items])[: most + 1]
        require(most >= 0 and len(items) > most * len(places) and sum(lightest) > capacity)
        elsewhere = among(set(self.cover) - {self.cover[k] for k in places})
        overfull = [self.highs[k].above(capacity) for k in places]
        return some_slot([self.items[i].inside(elsewhere) for i in items] + overfull)
