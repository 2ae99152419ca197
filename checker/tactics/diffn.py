"""Pairs of rectangles, windows that they overfill, and a packing for a witness."""

from typing import Final

from ..constraints.diffn import Facts
from ..constraints.facts import Choice, Source
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing, some_value
from .rectangles import Box, overfilled, placed
from .tactic import Global
from .work import Work

_QUICK_RANGES: Final = 4
_RANGES: Final = 150
_TRIES: Final = 8
_FEW: Final = 6
_NONE: Final[list[int]] = []


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Facts)
        self._starts: Final = source.starts
        self._sizes: Final = source.sizes
        self._at: Final[dict[str, list[int]]] = {}
        for position, corner in enumerate(zip(source.record.xs, source.record.ys, strict=True)):
            for x in corner:
                self._at.setdefault(x if isinstance(x, str) else "", []).append(position)

    def _refute_named_pair(self, work: Work) -> bool:
        """Most steps speak of two rectangles, and of nothing else."""
        named: list[int] = []
        for atom in work.goal.atoms:
            for x in (atom.term.x, atom.term.y):
                named += [k for k in self._at.get(x or "?", _NONE) if k not in named]
            if len(named) > _FEW:
                return False
        for at, i in enumerate(named):
            for j in named[:at] or (self._at.get("", _NONE) if len(named) == 1 else _NONE):
                if i != j and work.refute(Choice(self.source, "apart", [min(i, j), max(i, j)])):
                    return True
        return False

    def refute(self, work: Work) -> bool:
        if self._refute_named_pair(work):
            return True
        for pair in self._close_pairs(work, 0):
            if work.refute(pair):
                return True
        return self._refute_area(work, _QUICK_RANGES)

    def prune(self, work: Work) -> bool:
        for pair in self._close_pairs(work, 1):
            if propagate(work, pair, self.source.fact("apart", pair.numbers)):
                return True
        return False

    def look_harder(self, work: Work) -> bool:
        return self._refute_area(work, _RANGES)

    def guess(self, work: Work) -> list[Atom]:
        """First the sizes, as small as they may be, and then the places."""
        sizes = [*self._sizes[0], *self._sizes[1]]
        light = fixing(work, sizes, [some_value(work, s, [(None, None)]) or 0 for s in sizes])
        if light:
            return light
        boxes = self._boxes(work)
        if not self.source.record.strict:
            boxes = [box for box in boxes if 0 not in box.sizes]
        for attempt in range(_TRIES * work.effort, _TRIES * (1 + 2 * work.effort)):
            places = placed(boxes, attempt)
            if places is not None:
                slots = [self._starts[axis][box.position] for box in places for axis in range(2)]
                return fixing(work, slots, [value for place in places.values() for value in place])
            if work.is_late():
                break
        return []

    def for_z3(self, work: Work) -> list[Choice]:
        if len(work.goal.sources) > 2:
            return [self.whole]
        named = {x for atom in work.goal.atoms for x in (atom.term.x, atom.term.y)}
        corners = zip(self.source.record.xs, self.source.record.ys, strict=True)
        kept = [
            k for k, xy in enumerate(corners) if any(isinstance(x, int) or x in named for x in xy)
        ]
        return [Choice(self.source, "part", kept)]

    def _refute_area(self, work: Work, budget: int) -> bool:
        boxes = [
            box for box in self._boxes(work) if min(box.sizes) > 0 and self._is_bounded(work, box)
        ]
        numbers = overfilled(boxes, budget) if len(boxes) > 2 else None
        return numbers is not None and work.refute(Choice(self.source, "area", numbers))

    def _is_bounded(self, work: Work, box: Box) -> bool:
        starts = [self._starts[0][box.position], self._starts[1][box.position]]
        return all(work.least(x) is not None and work.most(x) is not None for x in starts)

    def _close_pairs(self, work: Work, ways: int) -> list[Choice]:
        """Those that have no more than so many ways left to lie apart."""
        boxes, pairs = self._boxes(work), []
        for at, a in enumerate(boxes):
            for b in boxes[:at]:
                left = 0
                for axis in range(2):
                    left += a.firsts[axis] + a.sizes[axis] <= b.lasts[axis]
                    left += b.firsts[axis] + b.sizes[axis] <= a.lasts[axis]
                if left == 0 or (left <= ways and (a.firsts != a.lasts or b.firsts != b.lasts)):
                    pairs.append(Choice(self.source, "apart", [a.position, b.position]))
        return pairs

    def _boxes(self, work: Work) -> list[Box]:
        """A bound that is missing is put so far out that it leaves room for all."""
        boxes = [Box(k, [], [], []) for k in range(len(self._starts[0]))]
        for starts, sizes in zip(self._starts, self._sizes, strict=True):
            lows, highs = [work.least(x) for x in starts], [work.most(x) for x in starts]
            lengths = [work.least(size) or 0 for size in sizes]
            known = [end for end in lows + highs if end is not None]
            ample = 2 * sum([abs(length) for length in lengths]) + 1
            first, last = min(known, default=0) - ample, max(known, default=0) + ample
            for box, length, low, high in zip(boxes, lengths, lows, highs, strict=True):
                box.sizes.append(length)
                box.firsts.append(first if low is None else low)
                box.lasts.append(last if high is None else high)
        return boxes
