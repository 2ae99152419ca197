"""What holds of all integers. Every step may use it."""

from typing import Final

from ...traces.records import Linear
from ..kernel.terms import Terms
from .facts import Fact, Source, require, row
from .linear import formula
from .slots import Slot, measured_from


class Arithmetic(Source):
    """Its one kind of fact is `link` [x, y, origin]: the edge `x - y` is at least x less y.

    They are the indices of variables. With an origin other than -1, x and y are measured from it.
    Where x is y, it refutes bounds that cross.
    """

    def __init__(self, terms: Terms) -> None:
        super().__init__(Linear("arithmetic", (), (), "<=", 0), formula, terms)
        self._known: Final[dict[tuple[int, int, int], Fact]] = {}

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        x, y, origin = numbers
        count = len(self.terms.ordered)
        require(kind == "link" and 0 <= x < count and 0 <= y < count and -1 <= origin < count)
        key = x, y, origin
        fact = self._known.get(key)
        if fact is None:
            a, b = [Slot(1, self.terms.ordered[i], 0, None) for i in (x, y)]
            ends = [measured_from(slot, origin, self.terms) for slot in (a, b)]
            edge = measured_from(a, y, self.terms)
            fact = self._known[key] = row([edge, ends[0].times(-1), ends[1]])
        return fact
