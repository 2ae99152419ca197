"""`remainder`: y is not 0, and the result is what x / y leaves, with the sign of x."""

from ...traces.constraints.remainder import Remainder
from .facts import Case, Fact, Source, require, some_case, some_slot
from .formulas import Formulas
from .values import Values, value_of, wrong_result


def formula(remainder: Remainder, formulas: Formulas) -> str:
    x, y, result = formulas.operands((remainder.x, remainder.y, remainder.result))
    size = f"(mod (abs {x}) (abs {y}))"
    return f"(and (distinct {y} 0) (= {result} (ite (< {x} 0) (- {size}) {size})))"


def violation(remainder: Remainder, values: Values) -> str | None:
    x, y = value_of(remainder.x, values), value_of(remainder.y, values)
    if y == 0:
        return "it divides by zero"
    return wrong_result(remainder.result, x % (abs(y) if x >= 0 else -abs(y)), values)


class Facts(Source):
    """The basics bound the result by x and by y. The one other kind is `multiple` [sign, side, q]:
    if `side * y` goes just q times into `sign * x`, then `sign * result` is the rest."""

    def state_basics(self) -> list[Fact]:
        x, y, result = self.slots((self.record.x, self.record.y, self.record.result))
        signed: list[Case] = [[[result.times(s)], [x.times(s), result.times(-s)]] for s in (1, -1)]
        smaller: list[Case] = [
            [[y.times(s, -1), result], [y.times(s, -1), result.times(-1)], [y.times(s, -1)]]
            for s in (1, -1)
        ]
        return [some_slot([y.differs(0)]), some_case(signed), some_case(smaller)]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        sign, side, q = numbers
        require(abs(sign) == 1 and abs(side) == 1 and q >= 0)
        x, y, result = self.slots((self.record.x, self.record.y, self.record.result))
        x, y, result = x.times(sign), y.times(side), result.times(sign)
        fewer, more = [y.times(q), x.below(0)], [x, y.times(-q - 1)]
        rest = [[x, y.times(-q), result.times(-1)], [x.times(-1), y.times(q), result]]
        return some_case([[[y.below(1)]], [fewer], [more], rest])
