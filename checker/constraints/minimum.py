"""`minimum`: the result is the least of the values."""

from ...traces.constraints.minimum import Minimum
from .facts import Fact, Source, row, some_case
from .formulas import Formulas, all_of, any_of
from .values import Values, values_of, wrong_result


def formula(minimum: Minimum, formulas: Formulas) -> str:
    result, terms = formulas.operand(minimum.result), formulas.operands(minimum.vars)
    reached = any_of([f"(<= {x} {result})" for x in terms])
    return all_of([reached, *[f"(>= {x} {result})" for x in terms]])


def violation(minimum: Minimum, values: Values) -> str | None:
    if not minimum.vars:
        return "it has no values, so none is the least"
    return wrong_result(minimum.result, min(values_of(minimum.vars, values)), values)


def outline(minimum: Minimum) -> object:
    return frozenset(minimum.vars), minimum.result


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        result, slots = self.slot(self.record.result), self.slots(self.record.vars)
        reached = some_case([[[result, x.times(-1)]] for x in slots])
        return [reached, *[row([x, result.times(-1)]) for x in slots]]
