"""The consequences that `disjunctive` and `cumulative` share."""

from collections.abc import Callable
from itertools import permutations
from typing import Any, Final

from ..kernel.terms import Terms
from .facts import Case, Fact, Row, Source, require, require_distinct, some_case, some_slot
from .slots import Slot, joined, measured_from


class Resource(Source):
    """Tasks on a capacity. The basics say that no size is negative. The other kinds are `part`,
    `apart`, `crowd` and `span`, each stated by the method of its name."""

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        self.starts: Final = self.slots(record.starts)
        self.durations: Final = self.slots(record.durations)
        self.demands: Final = self.slots(getattr(record, "demands", (1,) * len(self.starts)))
        self.capacity: Final = self.slot(getattr(record, "capacity", 1))
        self.strict: Final[bool] = getattr(record, "strict", False)
        self._pairs: Final[dict[int, Fact]] = {}

    def state_basics(self) -> list[Fact]:
        sizes = [*self.durations, *self.demands, self.capacity]
        return [some_slot([size]) for size in sizes if size.term is not None or size.offset < 0]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind == "apart":
            return self.apart(min(numbers[0], numbers[1]), max(numbers[0], numbers[1]))
        if kind == "crowd":
            return self.crowd(numbers)
        return self.span(numbers) if kind == "span" else self.part(numbers)

    def apart(self, i: int, j: int) -> Fact:
        """One of two tasks ends before the other starts, unless they may run together."""
        count = len(self.starts)
        require(i != j and 0 <= i < count and 0 <= j < count)
        fact = self._pairs.get(i * count + j)
        if fact is None:
            cases = [self._before(i, j), self._before(j, i)]
            excuses = [[self.capacity, self.demands[i].times(-1), self.demands[j].times(-1)]]
            excuses += [] if self.strict else [[self.durations[k].below(1)] for k in (i, j)]
            cases += [[excuse] for excuse in excuses if _may_hold(excuse)]
            fact = self._pairs[i * count + j] = some_case(cases)
        return fact

    def _before(self, i: int, j: int) -> Case:
        """Said of their edge, and of their starts."""
        later, earlier, lasts = (
            self.starts[j],
            self.starts[i].times(-1),
            self.durations[i].times(-1),
        )
        return [[joined(later, earlier, self.terms), lasts], [later, earlier, lasts]]

    def crowd(self, numbers: list[int]) -> Fact:
        """The tasks cannot each run at their share of some time points, if that overfills them.

        The numbers are [origin, first, count, stride, weighing, capacity], and then for each task
        [position, duration, demand, share]. The points are `first`, `first + stride` and so on,
        measured from the origin. The fact is that some task misses its share, or that a size is
        less than is given here, or the capacity more.
        """
        origin, first, count, stride, weighing, capacity = numbers[:6]
        require(len(numbers) % 4 == 2 and count > 0 and stride > 0 and capacity >= 0)
        require_distinct(numbers[6::4])
        require(_overfills(numbers[8::4], numbers[9::4], weighing, capacity, count))
        escapes: list[Slot] = []
        sums: list[Case] = []
        _add(escapes, self.capacity.above(capacity))
        for at in range(6, len(numbers), 4):
            i, duration, demand, share = (
                numbers[at],
                numbers[at + 1],
                numbers[at + 2],
                numbers[at + 3],
            )
            require(0 < share <= count and duration >= share * stride and demand > 0)
            start, lasts = measured_from(self.starts[i], origin, self.terms), self.durations[i]
            least_end = first + (share - 1) * stride + 1
            _add(escapes, start.above(first + (count - share) * stride))
            if lasts.term is None:
                require(lasts.offset >= duration)
                escapes.append(start.below(least_end - lasts.offset))
            else:
                escapes.append(lasts.below(duration))
                sums.append([[start.below(least_end), lasts.times(-1)]])
            _add(escapes, self.demands[i].below(demand))
        return some_case([*[[[slot]] for slot in escapes], *sums]) if sums else some_slot(escapes)

    def span(self, numbers: list[int]) -> Fact:
        """Tasks of which no two fit together stretch over their total duration.

        The numbers are [capacity], and then for each task [position, duration, demand]. Again the
        fact is also true if a size is less than is given here, or the capacity more.
        """
        capacity, positions, durations, demands = (
            numbers[0],
            numbers[1::3],
            numbers[2::3],
            numbers[3::3],
        )
        require_distinct(positions)
        require(len(positions) > 1 and min(durations) > 0 and sum(sorted(demands)[:2]) > capacity)
        escapes: list[Slot] = []
        _add(escapes, self.capacity.above(capacity))
        for i, duration, demand in zip(positions, durations, demands, strict=True):
            _add(escapes, self.durations[i].below(duration))
            _add(escapes, self.demands[i].below(demand))
        total = sum(durations)
        for (i, _), (j, last) in permutations(zip(positions, durations, strict=True), 2):
            gap = joined(self.starts[j], self.starts[i].times(-1), self.terms)
            escapes.append(gap.above(total - last - 1))
        return some_slot(escapes)


def _may_hold(row: Row) -> bool:
    return any(slot.term is not None for slot in row) or sum([slot.offset for slot in row]) >= 0


def _add(escapes: list[Slot], slot: Slot) -> None:
    if slot.term is not None or slot.offset >= 0:
        escapes.append(slot)


def _overfills(
    demands: list[int], shares: list[int], weighing: int, capacity: int, count: int
) -> bool:
    """A weighing of k > 0 divides demands and capacity by k, rounding down. One of -k counts tasks,
    which is right if no k + 1 of them fit together."""
    if weighing > 0:
        load = 0
        for index, demand in enumerate(demands):
            load += demand // weighing * shares[index]
        return load > capacity // weighing * count
    return sum(sorted(demands)[: 1 - weighing]) > capacity and sum(shares) > -weighing * count
