"""`diffn`: of any two rectangles, one ends before the other starts, in x or in y."""

from collections.abc import Callable
from itertools import combinations
from typing import Final

from ...traces.constraints.diffn import Diffn
from ..kernel.terms import Terms
from .facts import (
    Case,
    Fact,
    Source,
    require,
    require_distinct,
    some_case,
    some_slot,
)
from .formulas import Formulas, all_of, any_of
from .slots import Slot, joined
from .values import Values, unordered, values_of


def formula(diffn: Diffn, formulas: Formulas) -> str:
    lists = [formulas.operands(xs) for xs in (diffn.xs, diffn.ys, diffn.widths, diffn.heights)]
    terms = []
    for (x, y, w, h), (u, v, p, q) in combinations(zip(*lists, strict=True), 2):
        sides = [(x, w, u), (u, p, x), (y, h, v), (v, q, y)]
        ways = [f"(<= (+ {start} {size}) {other})" for start, size, other in sides]
        exempt = [] if diffn.strict else [f"(= {size} 0)" for size in (w, h, p, q)]
        terms.append(any_of(ways + exempt))
    return all_of(terms)


def violation(diffn: Diffn, values: Values) -> str | None:
    boxes: list[tuple[int, int, int, int]] = []
    for box in zip(diffn.xs, diffn.ys, diffn.widths, diffn.heights, strict=True):
        x, y, width, height = values_of(box, values)
        if diffn.strict or (width and height):
            for left, bottom, right, top in boxes:
                if left < x + width and x < right and bottom < y + height and y < top:
                    return f"the rectangles at ({left}, {bottom}) and ({x}, {y}) overlap"
            boxes.append((x, y, x + width, y + height))
    return None


def outline(diffn: Diffn) -> object:
    boxes = zip(diffn.xs, diffn.ys, diffn.widths, diffn.heights, strict=True)
    return unordered(boxes), diffn.strict


class Facts(Source):
    """`starts` and `sizes` have a list for x and one for y. The kinds are `part`, `apart` and
    `area`, each stated by the method of its name."""

    def __init__(self, record: Diffn, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.starts: Final = [self.slots(record.xs), self.slots(record.ys)]
        self.sizes: Final = [self.slots(record.widths), self.slots(record.heights)]
        self._pairs: Final[dict[tuple[int, int], Fact]] = {}

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind == "apart":
            pair = numbers[0], numbers[1]
            return self._pairs.get(pair) or self._pairs.setdefault(pair, self.apart(*pair))
        return self.area(numbers) if kind == "area" else self.part(numbers)

    def apart(self, i: int, j: int) -> Fact:
        """Each order is said of the two starts, and of their edge."""
        require_distinct([i, j])
        cases: list[Case] = []
        for starts, sizes in zip(self.starts, self.sizes, strict=True):
            for a, b in ((i, j), (j, i)):
                later, earlier, size = starts[b], starts[a].times(-1), sizes[a].times(-1)
                cases.append([[later, earlier, size], [joined(later, earlier, self.terms), size]])
                if not self.record.strict:
                    cases.append([[sizes[a].equals(0)]])
        return some_case(cases)

    def area(self, numbers: list[int]) -> Fact:
        """The rectangles cannot each cover their share of a window, if that overfills it.

        The numbers are [left, right, bottom, top], and then for each rectangle [position, width,
        height, share of x, share of y]. The fact is that some rectangle misses its share, or that
        a size is less than is given here.
        """
        require(len(numbers) % 5 == 4 and numbers[0] < numbers[1] and numbers[2] < numbers[3])
        require_distinct(numbers[4::5])
        escapes: list[Slot] = []
        covered = 0
        for at in range(4, len(numbers), 5):
            covered += numbers[at + 3] * numbers[at + 4]
            for axis in range(2):
                low, high = numbers[2 * axis], numbers[2 * axis + 1]
                size, share = numbers[at + 1 + axis], numbers[at + 3 + axis]
                require(0 < share <= min(size, high - low))
                start = self.starts[axis][numbers[at]]
                escapes += [start.below(low + share - size), start.above(high - share)]
                escapes.append(self.sizes[axis][numbers[at]].below(size))
        require(covered > (numbers[1] - numbers[0]) * (numbers[3] - numbers[2]))
        return some_slot([slot for slot in escapes if slot.term is not None or slot.offset >= 0])
