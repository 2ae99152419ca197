"""`offset_element`: as `element`, with positions that count from `first`."""

from ...traces.constraints.offset_element import OffsetElement
from .element import lookup
from .facts import Fact, Source
from .formulas import Formulas, any_of
from .values import Values, value_of, wrong_result


def formula(c: OffsetElement, formulas: Formulas) -> str:
    pair = c.index, c.result
    return any_of([formulas.equal(pair, item) for item in enumerate(c.array, c.first)])


def violation(c: OffsetElement, values: Values) -> str | None:
    index = value_of(c.index, values)
    if not 0 <= index - c.first < len(c.array):
        return f"its index is {index}, and its array has {len(c.array)} items from {c.first} on"
    return wrong_result(c.result, value_of(c.array[index - c.first], values), values)


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        return [lookup(self, self.record.first)]
