"""A matching of variables to values, which is mended as their domains shrink."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.domains import Domain
from ..engine.ints import Ints, filled

FREE: Final = -1


class Matching:
    """Variables go by position. It stays valid on a backtrack, which only widens the domains."""

    def __init__(self, variables: list[Domain]) -> None:
        size = len(variables)
        self.values: Final = filled(size, 0)
        self.visited: Final = Ints()  # by the last search for an augmenting path
        self._variables: Final = variables
        self._matched: Final = vec[bool]([False] * size)
        self._holders: Final[dict[int, int]] = {}
        self._came_from: Final = filled(size, 0)
        self._seen_in: Final = filled(size, 0)
        self._searches: i64 = 0

    def holder(self, value: i64) -> i64:
        return self._holders.get(value, FREE)

    def mend(self) -> bool:
        """If it fails, the `visited` variables have only the values of all but the first."""
        for x in range(len(self.values)):
            if self._matched[x] and not self._variables[x].has(self.values[x]):
                self._matched[x] = False
                del self._holders[self.values[x]]
        for x in range(len(self.values)):
            if not (self._matched[x] or self._augment(x)):
                return False
        return True

    def _augment(self, root: i64) -> bool:
        """Breadth first. However wide a domain is, a free value comes up among its first few."""
        visited = self.visited
        self._searches += 1
        visited.size = 0
        visited.push(root)
        done: i64 = 0
        while done < visited.size:
            x = visited.items[done]
            done += 1
            domain = self._variables[x]
            value = domain.lb()
            while True:
                y = self.holder(value)
                if y == FREE:
                    self._shift(root, x, value)
                    return True
                if self._seen_in[y] != self._searches:
                    self._seen_in[y], self._came_from[y] = self._searches, x
                    visited.push(y)
                if value == domain.ub():
                    break
                value = domain.after(value)
        return False

    def _shift(self, root: i64, x: i64, value: i64) -> None:
        self._matched[root] = True
        while True:
            self._holders[value] = x
            self.values[x], value = value, self.values[x]
            if x == root:
                return
            x = self._came_from[x]
