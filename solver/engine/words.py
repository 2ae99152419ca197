"""Sets of values as bits. The value v is bit v % WIDTH of the word number v // WIDTH."""

from typing import Final

from mypy_extensions import i64

from .ints import Ints

WIDTH: Final = 60  # so that no word is negative, compiled or not
FULL: Final = (1 << WIDTH) - 1
_PRIME: Final = 61  # the powers of 2 below 2**60 all leave different remainders
_EXPONENTS: Final = bytes(sorted(range(WIDTH), key=lambda exponent: 2**exponent % _PRIME))


def lowest_bit(bits: i64) -> i64:
    return _EXPONENTS[(bits & -bits) % _PRIME - 1]


def bit_of(value: i64) -> i64:
    one: i64 = 1
    return one << value % WIDTH


class Words:
    """Some word numbers in order, each with an item."""

    def __init__(self) -> None:
        self.numbers: Final = Ints()
        self.items: Final = Ints()

    def get(self, number: i64, default: i64) -> i64:
        numbers = self.numbers
        if numbers.size == 0:
            return default
        place: i64 = number - numbers.items[0]  # if they have no gaps
        if place < 0 or place >= numbers.size or numbers.items[place] != number:
            place = numbers.place_of(number)
            if place == numbers.size or numbers.items[place] != number:
                return default
        return self.items.items[place]

    def put(self, number: i64, item: i64) -> None:
        place = self.numbers.place_of(number)
        if place < self.numbers.size and self.numbers.items[place] == number:
            self.items.items[place] = item
        else:
            self.numbers.insert(place, number)
            self.items.insert(place, item)

    def clear(self) -> None:
        self.numbers.size = self.items.size = 0
