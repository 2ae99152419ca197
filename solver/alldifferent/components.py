"""The strongly connected components of the residual graph, a word of arcs at a time.

After Gabow, "Path-based depth-first search for strong and biconnected components" (2000).
"""

from typing import Final

from mypy_extensions import i64

from ..engine.domains import Domain
from ..engine.ints import Ints, filled
from ..engine.words import WIDTH, bit_of
from .matching import Matching

_UNSEEN: Final = -1


class Components:
    """A variable and its matched value are one vertex, with arcs to the holders of its values.

    Those that can reach a free value are *loose*: together they are the component of the paper's
    vertex t. The others are listed in `members`, component k up to `ends[k]`, sinks first. So each
    is a Hall set as soon as the values of those before it have been removed.

    A *stray* is an arc into one of those from outside. For each, `entered` has that component,
    in order, and `strays` has the variable times the number of variables, plus the holder.
    """

    def __init__(self, variables: list[Domain], matching: Matching) -> None:
        size = len(variables)
        self.members: Final = Ints()
        self.ends: Final = Ints()
        self.entered: Final = Ints()
        self.strays: Final = Ints()
        self._variables: Final = variables
        self._matching: Final = matching
        self._component: Final = filled(size, 0)
        self._arcs: Final = Ints()  # pairs of a column and bits
        self._next_arc: Final = filled(size, 0)
        self._last_arc: Final = filled(size, 0)
        self._path: Final = Ints()
        self._open: Final = Ints()  # seen, and in no listed component; first the loose ones
        self._place: Final = filled(size, 0)  # there
        self._starts: Final = Ints()  # the places where a component may begin
        self._unseen: Final = Ints()  # for each column, the values of such vertices
        self._listed: Final = Ints()

    def find(self) -> None:
        self.members.size = self.ends.size = self.entered.size = self.strays.size = 0
        self._arcs.size = self._open.size = self._listed.size = 0
        self._unseen.copy(self._matching.taken)
        for _ in range(self._unseen.size):
            self._listed.push(0)
        for x in range(len(self._place)):
            self._place[x] = _UNSEEN
            if self._variables[x].is_fixed():
                self._see(x)
                self._list(x)
                self.ends.push(self.members.size)
        for x in range(len(self._place)):
            if self._place[x] == _UNSEEN:
                self._enter(x)
                self._explore()
        for place in range(self._open.size):
            self._note_strays(self._open.items[place])
        self.entered.sort_with(self.strays, 0)

    def _see(self, x: i64) -> None:
        self._place[x] = self._open.size
        self._unseen.items[self._matching.column_of[x]] ^= bit_of(self._matching.values[x])

    def _list(self, x: i64) -> None:
        self._component[x] = self.ends.size
        self._listed.items[self._matching.column_of[x]] |= bit_of(self._matching.values[x])
        self.members.push(x)

    def _enter(self, x: i64) -> None:
        self._see(x)
        self._starts.push(self._open.size)
        self._open.push(x)
        self._path.push(x)
        self._next_arc[x] = self._arcs.size
        if self._matching.list_words(self._variables[x], self._arcs):
            self._starts.size = 0
        else:
            self._last_arc[x] = self._arcs.size
            self._merge_cycles(x)

    def _merge_cycles(self, x: i64) -> None:
        """An arc back to an open vertex joins all since. In a dense graph, few soon join all."""
        starts, arcs = self._starts, self._arcs
        for index in range(self._next_arc[x], arcs.size, 2):
            column = arcs.items[index]
            bits = arcs.items[index + 1] & ~self._unseen.items[column] & ~self._listed.items[column]
            while bits and starts.size and starts.items[starts.size - 1] > 0:
                place = self._place[self._matching.holder(column, bits)]
                while starts.size and starts.items[starts.size - 1] > place:
                    starts.size -= 1
                bits &= bits - 1

    def _explore(self) -> None:
        """Until the path is done with, or all of it is known to be loose."""
        path, starts = self._path, self._starts
        while starts.size:
            x = path.items[path.size - 1]
            arc = self._next_arc[x]
            if arc == self._last_arc[x]:
                path.size -= 1
                if starts.items[starts.size - 1] == self._place[x]:
                    self._close(starts.pop())
                continue
            column = self._arcs.items[arc]
            bits = self._arcs.items[arc + 1] & self._unseen.items[column]
            if bits:
                self._enter(self._matching.holder(column, bits))
            else:
                self._next_arc[x] += 2
        path.size = 0

    def _close(self, first: i64) -> None:
        for place in range(first, self._open.size):
            self._note_strays(self._open.items[place])
        while self._open.size > first:
            self._list(self._open.pop())
        self.ends.push(self.members.size)

    def _note_strays(self, x: i64) -> None:
        """Its arcs into the components that are listed so far."""
        domain, columns = self._variables[x], self._matching.columns
        numbers, last = columns.numbers, domain.ub() // WIDTH
        place: i64 = numbers.place_of(domain.lb() // WIDTH) if self.ends.size else numbers.size
        while place < numbers.size and numbers.items[place] <= last:
            column = columns.items.items[place]
            bits = self._listed.items[column]
            if bits:
                bits &= domain.word(numbers.items[place])
            while bits:
                holder = self._matching.holder(column, bits)
                self.entered.push(self._component[holder])
                self.strays.push(x * len(self._place) + holder)
                bits &= bits - 1
            place += 1
