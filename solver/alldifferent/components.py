"""The strongly connected components of the residual graph, by Tarjan's algorithm."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.domains import Domain
from ..engine.ints import Ints, filled
from .matching import FREE, Matching

_UNSEEN: Final = -1


class Components:
    """A variable and its matched value are one vertex, with arcs to the holders of its values.

    Those that can reach a free value are *loose*: together they are the component of the paper's
    vertex t. The others are listed in `members`, component k up to `ends[k]`, sinks first. So each
    is a Hall set as soon as the values of those before it have been removed.
    """

    def __init__(self, variables: list[Domain], matching: Matching) -> None:
        size = len(variables)
        self.members: Final = Ints()
        self.ends: Final = Ints()
        self.component: Final = filled(size, 0)  # of each variable, by its first vertex
        self._variables: Final = variables
        self._matching: Final = matching
        self._targets: Final = Ints()
        self._next_arc: Final = filled(size, 0)
        self._last_arc: Final = filled(size, 0)
        self._loose: Final = vec[bool]([False] * size)
        self._order: Final = filled(size, 0)
        self._low: Final = filled(size, 0)
        self._path: Final = Ints()
        self._unplaced: Final = Ints()
        self._count: i64 = 0

    def find(self) -> None:
        self.members.size = self.ends.size = self._targets.size = self._count = 0
        for x in range(len(self._order)):
            self._order[x] = self.component[x] = _UNSEEN
        for x in range(len(self._order)):
            if self._order[x] == _UNSEEN:
                self._enter(x)
                self._explore()

    def _enter(self, x: i64) -> None:
        self._order[x] = self._low[x] = self._count
        self._count += 1
        self._path.push(x)
        self._unplaced.push(x)
        self._next_arc[x] = self._targets.size
        self._loose[x] = self._list_arcs(self._variables[x])
        self._last_arc[x] = self._next_arc[x] if self._loose[x] else self._targets.size

    def _list_arcs(self, domain: Domain) -> bool:
        """Returns True at the first free value, after which the arcs do not matter."""
        value = domain.lb()
        while True:
            holder = self._matching.holder(value)
            if holder == FREE:
                return True
            self._targets.push(holder)
            if value == domain.ub():
                return False
            value = domain.after(value)

    def _explore(self) -> None:
        path = self._path
        while path.size:
            x = path.items[path.size - 1]
            if self._next_arc[x] == self._last_arc[x]:
                path.size -= 1
                if self._low[x] == self._order[x]:
                    self._close(x)
                continue
            y = self._targets.items[self._next_arc[x]]
            if self._order[y] == _UNSEEN:
                self._enter(y)  # this arc is taken again when y is done
                continue
            self._next_arc[x] += 1
            self._loose[x] = self._loose[x] or self._loose[y]
            if self.component[y] == _UNSEEN:
                self._low[x] = min(self._low[x], self._low[y])

    def _close(self, first: i64) -> None:
        """Looseness has been handed up the path, so the first vertex knows it for all."""
        while self.component[first] == _UNSEEN:
            x = self._unplaced.pop()
            self.component[x], self._loose[x] = first, self._loose[first]
            if not self._loose[x]:
                self.members.push(x)
        if not self._loose[first]:
            self.ends.push(self.members.size)
