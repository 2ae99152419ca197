"""`times`: the result is the product."""

from typing import Final

from ...traces.records import Times
from .facts import Fact, Form, Source
from .formulas import Formulas
from .values import Values, unordered, value_of, wrong_result

PRODUCT: Final = Form(5, (), "(and (= x1 (- x0)) (= x3 (- x2)) (<= (* x0 x2) x4))")
"""Of a, -a, b, -b, and something that is at least their product."""


def formula(times: Times, formulas: Formulas) -> str:
    x, y, result = formulas.operands((times.x, times.y, times.result))
    return f"(= (* {x} {y}) {result})"


def violation(times: Times, values: Values) -> str | None:
    return wrong_result(times.result, value_of(times.x, values) * value_of(times.y, values), values)


def outline(times: Times) -> object:
    return unordered((times.x, times.y)), times.result


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        x, y, result = self.slots((self.record.x, self.record.y, self.record.result))
        return [
            Fact(PRODUCT, [x.times(sign), x.times(-sign), y, y.times(-1), result.times(sign)])
            for sign in (1, -1)
        ]
