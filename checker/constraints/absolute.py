"""`absolute`: the result is x without its sign."""

from ...traces.constraints.absolute import Absolute
from .facts import Fact, Source, row, some_case
from .formulas import Formulas
from .values import Values, value_of, wrong_result


def formula(absolute: Absolute, formulas: Formulas) -> str:
    return f"(= (abs {formulas.operand(absolute.x)}) {formulas.operand(absolute.result)})"


def violation(absolute: Absolute, values: Values) -> str | None:
    return wrong_result(absolute.result, abs(value_of(absolute.x, values)), values)


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        x, result = self.slot(self.record.x), self.slot(self.record.result)
        sides = [x, x.times(-1)]
        reached = some_case([[[side, result.times(-1)], [side]] for side in sides])
        return [reached, row([result]), *[row([result, side]) for side in sides]]
