"""A matching of variables to values, which is mended as their domains shrink."""

from typing import Final

from mypy_extensions import i64

from ..engine.domains import Domain
from ..engine.ints import Ints, filled
from ..engine.words import WIDTH, Words, bit_of, lowest_bit

_NO_COLUMN: Final = -1
_SPARE_COLUMNS: Final = 64


class Matching:
    """Variables go by position. It stays valid on a backtrack, which only widens the domains.

    Each word that has had a matched value has a *column*, however far apart the values are.
    """

    def __init__(self, variables: list[Domain]) -> None:
        size = len(variables)
        self.values: Final = filled(size, 0)
        self.column_of: Final = filled(size, _NO_COLUMN)  # of each variable's value, if it has one
        self.columns: Final = Words()
        self.taken: Final = Ints()  # for each column, its matched values
        self.visited: Final = Ints()  # by the last search for an augmenting path
        self.free_value: i64 = 0  # set by `list_words`
        self._variables: Final = variables
        self._holders: Final = Ints()  # for each bit of each column
        self._came_from: Final = filled(size, 0)
        self._unseen: Final = Ints()
        self._words: Final = Ints()

    def holder(self, column: i64, bits: i64) -> i64:
        """Of the least of these values, which is matched."""
        return self._holders.items[column * WIDTH + lowest_bit(bits)]

    def list_words(self, domain: Domain, pairs: Ints) -> bool:
        """Add a column and the bits for each word of a domain. True at the first free value.

        However wide a domain is, a free value comes up in its first few words.
        """
        number, last = domain.lb() // WIDTH, domain.ub() // WIDTH
        while True:
            bits, column = domain.word(number), self.columns.get(number, _NO_COLUMN)
            free = bits if column == _NO_COLUMN else bits & ~self.taken.items[column]
            if free:
                self.free_value = number * WIDTH + lowest_bit(free)
                return True
            if bits:
                pairs.push(column)
                pairs.push(bits)
            if number == last:
                return False
            number = domain.word_after(number)

    def mend(self) -> bool:
        """If it fails, the `visited` variables have only the values of all but the first."""
        column_of = self.column_of
        if self.taken.size > 2 * len(column_of) + _SPARE_COLUMNS:
            self._clear()
        for x in range(len(column_of)):
            if column_of[x] != _NO_COLUMN and not self._variables[x].has(self.values[x]):
                self.taken.items[column_of[x]] ^= bit_of(self.values[x])
                column_of[x] = _NO_COLUMN
        for x in range(len(column_of)):
            if column_of[x] == _NO_COLUMN and not self._augment(x):
                return False
        return True

    def _clear(self) -> None:
        self.columns.clear()
        self.taken.size = self._holders.size = 0
        for x in range(len(self.column_of)):
            self.column_of[x] = _NO_COLUMN

    def _augment(self, root: i64) -> bool:
        """Breadth first."""
        visited, unseen, words = self.visited, self._unseen, self._words
        unseen.copy(self.taken)
        visited.size = 0
        visited.push(root)
        done: i64 = 0
        while done < visited.size:
            x = visited.items[done]
            done += 1
            words.size = 0
            if self.list_words(self._variables[x], words):
                self._shift(root, x, self.free_value)
                return True
            for index in range(0, words.size, 2):
                column = words.items[index]
                bits = words.items[index + 1] & unseen.items[column]
                unseen.items[column] ^= bits
                while bits:
                    visited.push(self.holder(column, bits))
                    self._came_from[self.holder(column, bits)] = x
                    bits &= bits - 1
        return False

    def _shift(self, root: i64, x: i64, value: i64) -> None:
        column = self._column_for(value // WIDTH)
        self.taken.items[column] |= bit_of(value)
        while True:
            self._holders.items[column * WIDTH + value % WIDTH] = x
            self.values[x], value = value, self.values[x]
            self.column_of[x], column = column, self.column_of[x]
            if x == root:
                return
            x = self._came_from[x]

    def _column_for(self, number: i64) -> i64:
        column = self.columns.get(number, self.taken.size)
        if column == self.taken.size:
            self.columns.put(number, column)
            self.taken.push(0)
            for _ in range(WIDTH):
                self._holders.push(0)
        return column
