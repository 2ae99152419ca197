"""`quotient`: y is not 0, and the result is x / y, rounded toward zero."""

from ...traces.constraints.quotient import Quotient
from .facts import Fact, Source, require, some_slot
from .formulas import Formulas
from .values import Values, value_of, wrong_result


def formula(quotient: Quotient, formulas: Formulas) -> str:
    x, y, result = formulas.operands((quotient.x, quotient.y, quotient.result))
    size = f"(div (abs {x}) (abs {y}))"
    return f"(and (distinct {y} 0) (= {result} (ite (= (< {x} 0) (< {y} 0)) {size} (- {size}))))"


def violation(quotient: Quotient, values: Values) -> str | None:
    x, y = value_of(quotient.x, values), value_of(quotient.y, values)
    if y == 0:
        return "it divides by zero"
    return wrong_result(quotient.result, -(-x // y) if x * y < 0 else x // y, values)


def rounded(a: int, b: int) -> int:
    """Toward zero, for a positive b."""
    return a // b if a >= 0 else -(-a // b)


class Facts(Source):
    """Its one kind is `corner` [sign, side, a, b]. The dividend is `sign * side * x`, the divisor
    `side * y`, and their quotient `sign * result`. That is at least a / b, if the dividend is at
    least a, and the divisor is positive and not on the wrong side of b."""

    def state_basics(self) -> list[Fact]:
        return [some_slot([self.slot(self.record.y).differs(0)])]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        sign, side, a, b = numbers
        require(abs(sign) == 1 and abs(side) == 1 and b > 0)
        x, y, result = self.slots((self.record.x, self.record.y, self.record.result))
        divisor = y.times(side)
        wrong = [divisor.above(b)] if a > 0 else [divisor.below(b)] if a < 0 else []
        escapes = [x.times(sign * side).below(a), divisor.below(1), *wrong]
        return some_slot([*escapes, result.times(sign, -rounded(a, b))])
