"""Tasks in the order of one of their times."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.ints import filled

_MOVES_PER_TASK: Final = 32


class Order:
    """Fill `times` by task number, then `sort`. Ties go by number."""

    def __init__(self, size: i64) -> None:
        self.times: Final = filled(size, 0)
        self.numbers: Final = vec[i64](range(size))

    def sort(self) -> None:
        """By insertion, which is linear while little has moved; failing that, in O(n log n)."""
        times, numbers = self.times, self.numbers
        moves_left: i64 = _MOVES_PER_TASK * len(numbers)
        for end in range(1, len(numbers)):
            number, place = numbers[end], end
            time = times[number]
            while place > 0:
                other = numbers[place - 1]
                if times[other] < time or (times[other] == time and other < number):
                    break
                numbers[place] = other
                place -= 1
            numbers[place] = number
            moves_left -= end - place
            if moves_left < 0:
                self._sort_afresh()
                return

    def _sort_afresh(self) -> None:
        pairs = sorted([(self.times[number], number) for number in self.numbers])
        for place, (_, number) in enumerate(pairs):
            self.numbers[place] = number
