"""The arcs of the temporal network, collected before the search."""

from typing import Final

from mypy_extensions import i64

from .ints import Ints
from .lits import Lit, View


class Arcs:
    """Each arc says `guard => target <= source + weight`, and stands beside its mirror image."""

    def __init__(self) -> None:
        self.guards: Final = Ints()
        self.sources: Final = Ints()
        self.targets: Final = Ints()
        self.weights: Final = Ints()
        self.owners: Final = Ints()
        self.owner_ids: Final[list[list[str]]] = [[]]  # owner 0 is arithmetic

    def owner(self, constraint: str) -> i64:
        """The number by which arcs cite a constraint."""
        self.owner_ids.append([constraint])
        return len(self.owner_ids) - 1

    def add(self, guard: Lit, x: View, y: View, most: i64, owner: i64) -> None:
        """`guard => x - y <= most`, for two different variables."""
        self._add_one(guard, y, x, most, owner)
        self._add_one(guard, x ^ 1, y ^ 1, most, owner)

    def _add_one(self, guard: Lit, source: View, target: View, weight: i64, owner: i64) -> None:
        self.guards.push(guard)
        self.sources.push(source)
        self.targets.push(target)
        self.weights.push(weight)
        self.owners.push(owner)
