"""Propagate a fact that is made of cases: what every case that is left implies, holds."""

from typing import Final

from ..constraints.facts import Choice, Fact
from ..constraints.slots import Slot
from ..kernel.terms import NE, Atom, Term
from .work import Work, at_least

_WIDEST_GAP: Final = 64
_Bounds = dict[Term, int]


def propagate(work: Work, choice: Choice, fact: Fact) -> bool:
    """True if no case is left, and so the goal's last case is closed."""
    slots, at, left = fact.slots, 0, 0
    lows: _Bounds = {}
    highs: _Bounds = {}  # negated
    holes: list[Atom] = []
    for sizes in fact.form.shape:
        start, possible = at, True
        for size in sizes:
            possible = possible and _may_reach_0(work, slots, at, at + size)
            at += size
        if not possible:
            continue
        own_lows: _Bounds = {}
        own_highs: _Bounds = {}
        for size in sizes:
            _note_row(work, slots[start : start + size], own_lows, own_highs, holes)
            start += size
        left += 1
        if left == 1:
            lows, highs = own_lows, own_highs
        else:
            lows, highs = _weaker(lows, own_lows), _weaker(highs, own_highs)
            if not lows and not highs:
                return False
    if left == 0:
        return not fact.form.given and work.refute(choice)
    for sign, bounds in ((1, lows), (-1, highs)):
        for term, least in bounds.items():
            work.derive(at_least(Slot(sign, term, 0, None), least), choice)
    for hole in holes if left == 1 else []:
        work.derive(hole, choice)
    return False


def _may_reach_0(work: Work, slots: list[Slot], start: int, end: int) -> bool:
    total = 0
    for index in range(start, end):
        most = work.goal.most(slots[index])
        if most is None:
            return True
        total += most
    return total >= 0


def _note_row(
    work: Work, row: list[Slot], lows: _Bounds, highs: _Bounds, holes: list[Atom]
) -> None:
    """The news that this row would bring."""
    mosts = [work.goal.most(slot) for slot in row]
    total, unbounded = 0, 0
    for most in mosts:
        total, unbounded = (total, unbounded + 1) if most is None else (total + most, unbounded)
    for index, slot in enumerate(row):
        most, term = mosts[index], slot.term
        if term is None or unbounded > (most is None):
            continue
        needed = (most or 0) - total - slot.offset  # of coef * term
        if slot.ranges is None:
            least = -(-needed // abs(slot.coef))
            _note(work, term, 1 if slot.coef > 0 else -1, least, lows if slot.coef > 0 else highs)
        elif needed > 0:
            _note_ranges(work, slot, term, lows, highs, holes)


def _note_ranges(
    work: Work, slot: Slot, term: Term, lows: _Bounds, highs: _Bounds, holes: list[Atom]
) -> None:
    ranges = slot.ranges or []
    ranges = [part for part in ranges if work.most(Slot(1, term, 0, [part]))]
    if not ranges:
        return
    if ranges[0][0] is not None and ranges[-1][0] is not None and ranges[0][0] > ranges[-1][0]:
        ranges.reverse()
    first, last = ranges[0][0], ranges[-1][1]
    if first is not None:
        _note(work, term, 1, first, lows)
    if last is not None:
        _note(work, term, -1, -last, highs)
    plain = Slot(1, term, 0, None)
    for index in range(1, len(ranges)):
        below, above = ranges[index - 1][1], ranges[index][0]
        if below is not None and above is not None and above - below <= _WIDEST_GAP:
            holes += [Atom(term, NE, v) for v in range(below + 1, above) if work.allows(plain, v)]


def _note(work: Work, term: Term, sign: int, least: int, bounds: _Bounds) -> None:
    known = bounds.get(term)
    if known is None:
        known = work.goal.least(term, sign, None)
    if known is None or known < least:
        bounds[term] = least


def _weaker(one: _Bounds, other: _Bounds) -> _Bounds:
    return {term: min(least, other[term]) for term, least in one.items() if term in other}
