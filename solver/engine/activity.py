"""Variables by how much they took part in recent conflicts (VSIDS)."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints, filled
from .lits import TRUE, Lit, variable_of

_TOO_LARGE: Final = 1e100
_ABSENT: Final = -1


class Activity:
    """A score for every variable, and a heap of some of them with the highest on top.

    A value literal that the search has made counts for its variable, whose view `owners` has.
    """

    def __init__(self, scores: list[float], decay: float, owners: Ints) -> None:
        self.latest: Final = filled(len(scores), TRUE)  # each variable's last literal in a conflict
        self._owners: Final = owners
        self._decay: Final = decay
        self._scores: Final = vec[float](scores)
        self._increment = 1.0
        self._heap: Final = Ints()
        self._places: Final = filled(len(scores), _ABSENT)

    def is_empty(self) -> bool:
        return self._heap.size == 0

    def top(self) -> i64:
        return self._heap.items[0]

    def insert(self, variable: i64) -> None:
        self._heap.push(variable)
        self._rise(variable, self._heap.size - 1)

    def remove_top(self) -> None:
        self._places[self.top()] = _ABSENT
        last = self._heap.pop()
        if self._heap.size:
            self._sink(last)

    def recent_conflicts(self, variable: i64) -> float:
        """In how many it took part, with the older ones decayed."""
        return self._scores[variable] / self._increment

    def mean(self, lits: vec[i64]) -> float:
        return sum([self._scores[self._scored(lit)] for lit in lits]) / float(len(lits))

    def _scored(self, lit: Lit) -> i64:
        variable = variable_of(lit)
        return variable if variable < len(self._scores) else self._owners.items[variable] >> 1

    def bump(self, lit: Lit) -> None:
        variable = self._scored(lit)
        self.latest[variable] = lit
        self._scores[variable] += self._increment
        if self._places[variable] != _ABSENT:
            self._rise(variable, self._places[variable])

    def decay(self) -> None:
        self._increment /= self._decay
        if self._increment > _TOO_LARGE:
            for variable in range(len(self._scores)):
                self._scores[variable] /= _TOO_LARGE
            self._increment /= _TOO_LARGE

    def _rise(self, variable: i64, place: i64) -> None:
        while place > 0:
            parent = self._heap.items[(place - 1) >> 1]
            if self._scores[parent] >= self._scores[variable]:
                break
            self._put(parent, place)
            place = (place - 1) >> 1
        self._put(variable, place)

    def _sink(self, variable: i64) -> None:
        heap, scores = self._heap, self._scores
        place: i64 = 0
        while 2 * place + 1 < heap.size:
            child = 2 * place + 1
            if child + 1 < heap.size and scores[heap.items[child + 1]] > scores[heap.items[child]]:
                child += 1
            if scores[heap.items[child]] <= scores[variable]:
                break
            self._put(heap.items[child], place)
            place = child
        self._put(variable, place)

    def _put(self, variable: i64, place: i64) -> None:
        self._heap.items[place] = variable
        self._places[variable] = place
