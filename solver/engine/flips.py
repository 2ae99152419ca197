"""The second branches of a search that does not learn."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints
from .lines import Lines
from .lits import negate
from .propagator import Causes, Propagator, Step


class _Flip:
    def __init__(self, number: i64, level: i64, nogood: vec[i64]) -> None:
        self.number: Final = number
        self.level: Final = level
        self.nogood: Final = nogood


class Flips(Propagator):
    """A failed branch's nogood negates its decision, and lives only as long as that stands."""

    def __init__(self, causes: Causes, prefix: str) -> None:
        super().__init__(causes)
        self._prefix: Final = prefix.encode()
        self._flips: Final[list[_Flip]] = []

    def flip(self, number: i64, nogood: Ints) -> None:
        """The nogood's first literal is the decision that has just been undone."""
        self._flips.append(_Flip(number, self.trail.level(), nogood.to_vec()))
        self.set(negate(nogood.items[0]), len(self._flips) - 1)

    def drop_undone(self) -> list[int]:
        """After a backtrack. Returns the numbers of the nogoods that are gone."""
        numbers: list[int] = []
        while self._flips and self._flips[-1].level > self.trail.level():
            numbers.append(self._flips.pop().number)
        return numbers

    def explain(self, step: Step) -> None:
        nogood = self._flips[step.why].nogood
        for index in range(1, len(nogood)):
            step.reason.push(nogood[index])

    def cite(self, why: i64, lines: Lines) -> None:
        lines.nogood_citation(self._prefix, self._flips[why].number)
