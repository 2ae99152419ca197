"""Rectangles within their bounds: a window that they overfill, or places for them all."""

from random import Random
from typing import Final

from .resources.packing import fullest

_WIDEST_SHELF: Final = 1_000_000


class Box:
    """Each list has x first and then y: the least size, and the first and last place to start."""

    def __init__(
        self, position: int, sizes: list[int], firsts: list[int], lasts: list[int]
    ) -> None:
        self.position: Final = position
        self.sizes: Final = sizes
        self.firsts: Final = firsts
        self.lasts: Final = lasts

    def share(self, axis: int, low: int, high: int) -> int:
        """How much of the range it covers, wherever it stands."""
        size = self.sizes[axis]
        return max(
            min(size, high - low, self.firsts[axis] + size - low, high - self.lasts[axis]), 0
        )


def overfilled(boxes: list[Box], budget: int) -> list[int] | None:
    """The numbers of an `area`. It tries at most so many ranges in each direction."""
    tall = [
        (low, high, [b.share(1, low, high) for b in boxes])
        for low, high in _ranges(boxes, 1, budget)
    ]
    for left, right in _ranges(boxes, 0, budget):
        wide = [box.share(0, left, right) for box in boxes]
        inside = [k for k, share in enumerate(wide) if share]
        for bottom, top, shares in tall:
            covered = 0
            for k in inside:
                covered += wide[k] * shares[k]
            if covered > (right - left) * (top - bottom):
                numbers = [left, right, bottom, top]
                for k in inside:
                    if shares[k]:
                        numbers += [boxes[k].position, *boxes[k].sizes, wide[k], shares[k]]
                return numbers
    return None


def _ranges(boxes: list[Box], axis: int, budget: int) -> list[tuple[int, int]]:
    """The whole, each box's own, a line through each part that is certain, and then mixed ones."""
    own = [(box.firsts[axis], box.lasts[axis] + box.sizes[axis]) for box in boxes]
    lows, highs = sorted({low for low, _ in own}), sorted({high for _, high in own}, reverse=True)
    lines = [(b.lasts[axis], b.lasts[axis] + 1) for b in boxes]
    lines = [(low, high) for k, (low, high) in enumerate(lines) if boxes[k].share(axis, low, high)]
    ranges = [(low, high) for low in lows[:1] for high in highs[:1]] + own + lines[::-1]
    if len(set(ranges)) < budget:
        ranges += [(low, high) for low in lows[:budget] for high in highs[:budget]]
    return [(low, high) for low, high in dict.fromkeys(ranges) if low < high][:budget]


def placed(boxes: list[Box], attempt: int) -> dict[Box, list[int]] | None:
    """One try, and another for each number: in shelves or by size, along either axis."""
    random, along = Random(attempt), attempt % 2
    up = 1 - along
    fixed = [box for box in boxes if box.firsts == box.lasts]
    free = [box for box in boxes if box.firsts != box.lasts]
    if attempt % 4 < 2:
        order = _in_shelves(free, along, random)
    else:
        noise = {box: 8 + (int(8 * random.random()) if attempt > 3 else 0) for box in free}
        order = sorted(free, key=lambda b: (_end(b, up), _end(b, along), -b.sizes[up] * noise[b]))
    places: dict[Box, list[int]] = {}
    for box in fixed + order:
        place = _lowest_place(box, places, along)
        if place is None:
            return None
        places[box] = place
    return places


def _end(box: Box, axis: int) -> int:
    return box.lasts[axis] + box.sizes[axis]


def _in_shelves(boxes: list[Box], along: int, random: Random) -> list[Box]:
    """Boxes of one height and one window fill its width. Shelves that stay short come last."""
    up = 1 - along
    kinds: dict[tuple[int, int, int, int], list[Box]] = {}
    for box in boxes:
        key = _end(box, up), _end(box, along), box.firsts[along], -box.sizes[up]
        kinds.setdefault(key, []).append(box)
    full: list[Box] = []
    short: list[Box] = []
    for key in sorted(kinds):
        width = max(min(key[1] - key[2], _WIDEST_SHELF), 0)
        weights = {box: box.sizes[along] * (8 + int(16 * random.random())) for box in kinds[key]}
        rest = sorted(weights, key=lambda box: weights[box])
        while rest:
            shelf = [rest[k] for k in fullest([max(b.sizes[along], 0) for b in rest], width) or [0]]
            (full if sum([b.sizes[along] for b in shelf]) == width else short).extend(shelf)
            rest = [box for box in rest if box not in shelf]
    return full + short


def _lowest_place(box: Box, places: dict[Box, list[int]], along: int) -> list[int] | None:
    up = 1 - along
    others = sorted(
        [
            (at[along], at[along] + b.sizes[along], at[up], at[up] + b.sizes[up])
            for b, at in places.items()
        ]
    )
    floors = {box.firsts[up]} | {top for _, _, _, top in others if top > box.firsts[up]}
    for y in sorted(floors):
        x = box.firsts[along]
        for left, right, bottom, top in others:
            if bottom < y + box.sizes[up] and y < top and left < x + box.sizes[along]:
                x = max(x, right)
        if x <= box.lasts[along] and y <= box.lasts[up]:
            return [x, y] if along == 0 else [y, x]
    return None
