"""`nvalue`: the result is the number of different values."""

from itertools import pairwise

from ...traces.constraints.nvalue import NValue
from .facts import Fact, Source, require, row
from .formulas import Formulas, all_of, tally
from .slots import Ranges, apart_from
from .values import Values, values_of, wrong_result


def formula(nvalue: NValue, formulas: Formulas) -> str:
    xs = formulas.operands(nvalue.vars)
    firsts = [all_of([f"(distinct {x} {y})" for y in xs[:k]]) for k, x in enumerate(xs)]
    return f"(= {formulas.operand(nvalue.result)} {tally(firsts)})"


def violation(nvalue: NValue, values: Values) -> str | None:
    return wrong_result(nvalue.result, len(set(values_of(nvalue.vars, values))), values)


def outline(nvalue: NValue) -> object:
    return frozenset(nvalue.vars), nvalue.result


class Facts(Source):
    """- `few` [values]: there are no more than these, and one for each variable that takes another;
    - `many` [position, lo, hi, ...], for ranges in order that do not meet: there is at least one
      value for each position that lies in a range of its own."""

    def state_basics(self) -> list[Fact]:
        count, result = len(self.record.vars), self.slot(self.record.result)
        return [row([result.times(1, -min(count, 1))]), row([result.times(-1, count)])]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        slots, result = self.slots(self.record.vars), self.slot(self.record.result)
        if kind == "few":
            others = apart_from(numbers)
            return row([*[x.within(others) for x in slots], result.times(-1, len(set(numbers)))])
        require(len(numbers) % 3 == 0)
        own: dict[int, list[tuple[int, int]]] = {}
        for at in range(0, len(numbers), 3):
            lo, hi = numbers[at + 1], numbers[at + 2]
            require(lo <= hi and (at == 0 or numbers[at - 1] < lo))
            own.setdefault(numbers[at], []).append((lo, hi))
        strays = [slots[position].within(_beside(ranges)) for position, ranges in own.items()]
        return row([*strays, result.times(1, -len(own))])


def _beside(ranges: list[tuple[int, int]]) -> Ranges:
    others: Ranges = [(None, ranges[0][0] - 1)]
    for (_, below), (above, _) in pairwise(ranges):
        if below + 1 < above:
            others.append((below + 1, above - 1))
    others.append((ranges[-1][1] + 1, None))
    return others
