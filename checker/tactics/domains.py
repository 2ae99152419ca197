"""The values that a goal leaves to a plain slot, and sets of small numbers as masks of bits."""

from ..constraints.slots import Ranges, Slot
from ..kernel.terms import NE, Atom
from .work import Work, fixed_at


def allowed_mask(work: Work, slot: Slot, first: int, count: int) -> int:
    """Bit k is set if `first + k` is left."""
    low, high = work.next(slot, first) - first, work.most(slot)
    last = count - 1 if high is None else min(count - 1, high - first)
    if low > last:
        return 0
    mask, term = (2 << last) - (1 << low), slot.term
    if term is not None and low < last:
        if term.declared_values is not None:
            return sum([1 << k for k in range(low, last + 1) if work.allows(slot, first + k)])
        for value in term.barred:
            if low <= value - first <= last:
                mask &= ~(1 << (value - first))
    return mask


def members(mask: int) -> list[int]:
    found = []
    while mask:
        found.append(lowest(mask))
        mask &= mask - 1
    return found


def lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def some_value(work: Work, slot: Slot, ranges: Ranges) -> int | None:
    """One that is left and lies in the ranges; the least, where there is a least."""
    least, most = work.least(slot), work.most(slot)
    for lo, hi in ranges:
        start = least if lo is None else lo
        end = most if hi is None else hi if most is None else min(hi, most)
        if start is None:
            return -work.next(slot.times(-1), 0 if end is None else -end)
        value = work.next(slot, start)
        if end is None or value <= end:
            return value
    return None


def hole(slot: Slot, value: int) -> Atom | None:
    return None if slot.term is None else Atom(slot.term, NE, (value - slot.offset) * slot.coef)


def fixing(work: Work, slots: list[Slot], values: list[int]) -> list[Atom]:
    """A guess of these values, for the slots that have none yet."""
    pairs = zip(slots, values, strict=False)
    return [a for slot, value in pairs if work.value(slot) is None for a in fixed_at(slot, value)]
