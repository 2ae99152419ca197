"""`maximum`: the result is the greatest of the values."""

from ...traces.records import Maximum
from .facts import Fact, Source, row, some_case
from .formulas import Formulas, all_of, any_of
from .values import Values, values_of, wrong_result


def formula(maximum: Maximum, formulas: Formulas) -> str:
    result, terms = formulas.operand(maximum.result), formulas.operands(maximum.vars)
    reached = any_of([f"(>= {x} {result})" for x in terms])
    return all_of([reached, *[f"(<= {x} {result})" for x in terms]])


def violation(maximum: Maximum, values: Values) -> str | None:
    if not maximum.vars:
        return "it has no values, so none is the largest"
    return wrong_result(maximum.result, max(values_of(maximum.vars, values)), values)


def outline(maximum: Maximum) -> object:
    return frozenset(maximum.vars), maximum.result


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        result, slots = self.slot(self.record.result), self.slots(self.record.vars)
        reached = some_case([[[x, result.times(-1)]] for x in slots])
        return [reached, *[row([result, x.times(-1)]) for x in slots]]
