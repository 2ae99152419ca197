"""`element`: the index is a position in the array, from 0, and the result stands there."""

from ...traces.records import Element
from .facts import Case, Fact, Source, some_case
from .formulas import Formulas, any_of
from .slots import Slot
from .values import Values, value_of, wrong_result


def formula(element: Element, formulas: Formulas) -> str:
    pair = element.index, element.result
    return any_of([formulas.equal(pair, item) for item in enumerate(element.array)])


def violation(element: Element, values: Values) -> str | None:
    index = value_of(element.index, values)
    if not 0 <= index < len(element.array):
        return f"its index is {index}, and its array has {len(element.array)} items"
    return wrong_result(element.result, value_of(element.array[index], values), values)


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        return [lookup(self, 0)]


def lookup(source: Source, first: int) -> Fact:
    index, result = source.slot(source.record.index), source.slot(source.record.result)
    items = enumerate(source.slots(source.record.array), first)
    return some_case([[[index.equals(k)], *same(result, x)] for k, x in items])


def same(a: Slot, b: Slot) -> Case:
    """That two operands are equal."""
    if b.term is None:
        return [[a.equals(b.offset)]]
    return [[b.equals(a.offset)]] if a.term is None else [[a, b.times(-1)], [b, a.times(-1)]]
