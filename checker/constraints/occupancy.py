"""What `global_cardinality` and `bin_packing_load` share: items that weigh on their values."""

from collections.abc import Callable
from typing import Any, Final

from ..kernel.terms import Terms
from .facts import (
    Fact,
    Row,
    Source,
    require,
    require_distinct,
    row,
    some_slot,
)
from .slots import Ranges, among, apart_from, constant


class Occupancy(Source):
    """The weight on `cover[k]` lies from `lows[k]` to `highs[k]`. No weight is negative.

    Both kinds take positions in the cover. By `over`, the items that go nowhere else weigh no more
    than those highs. By `under`, the items that go there weigh no less than those lows.
    """

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        super().__init__(record, formula, terms)
        bins: bool = record.type == "bin_packing_load"
        self.items: Final = self.slots(record.bins if bins else record.vars)
        self.weights: Final[list[int]] = list(record.weights) if bins else [1] * len(self.items)
        self.lows: Final = self.slots(record.loads if bins else record.lows)
        self.highs: Final = self.slots(record.loads if bins else record.highs)
        self.cover: Final[list[int]] = (
            [record.offset + k for k in range(len(self.lows))] if bins else list(record.cover)
        )
        self.closed: Final[bool] = bins or record.closed

    def state_basics(self) -> list[Fact]:
        covered = among(self.cover)
        return [some_slot([x.inside(covered)]) for x in self.items] if self.closed else []

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        require_distinct(numbers)
        values = {self.cover[k] for k in numbers}
        require(len(values) == len(numbers))
        if kind == "under":
            return row(self._weighed(among(values)) + [self.lows[k].times(-1) for k in numbers])
        elsewhere = among(set(self.cover) - values) if self.closed else apart_from(values)
        highs = [self.highs[k] for k in numbers]
        return row([*self._weighed(elsewhere), *highs, constant(-sum(self.weights))])

    def _weighed(self, ranges: Ranges) -> Row:
        return [x.within(ranges).times(self.weights[i]) for i, x in enumerate(self.items)]
