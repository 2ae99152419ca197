"""`arg_max`: the index is the first position of the greatest value. `arg_min` shares it all."""

from collections.abc import Callable
from typing import Final

from ...traces.constraints.arg_max import ArgMax, Leader
from ..kernel.terms import Terms
from .facts import (
    Fact,
    Source,
    require,
    some_case,
    some_slot,
)
from .formulas import Formulas, all_of, any_of, number
from .slots import among, constant
from .values import Values, values_of, wrong_result


def formula(leader: Leader, formulas: Formulas) -> str:
    xs, index = formulas.operands(leader.vars), formulas.operand(leader.index)
    op, cases = ">" if isinstance(leader, ArgMax) else "<", []
    for i, x in enumerate(xs):
        wins = [f"({op} {x} {y})" for y in xs[:i]] + [f"({op}= {x} {y})" for y in xs[i + 1 :]]
        cases.append(all_of([f"(= {index} {number(leader.offset + i)})", *wins]))
    return any_of(cases)


def violation(leader: Leader, values: Values) -> str | None:
    found = values_of(leader.vars, values)
    if not found:
        return "it has no values"
    best = max(found) if leader.type == "arg_max" else min(found)
    return wrong_result(leader.index, leader.offset + found.index(best), values)


class Facts(Source):
    """Its one kind is `rival` [j]: the index names j, or a position that wins against j."""

    def __init__(self, record: Leader, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.sign: Final = 1 if isinstance(record, ArgMax) else -1
        self.scores: Final = [x.times(self.sign) for x in self.slots(record.vars)]
        self.index: Final = self.slot(record.index).times(1, -record.offset)

    def state_basics(self) -> list[Fact]:
        return [some_slot([self.index.inside(among(range(len(self.scores))))])]

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        j = numbers[0]
        require(j >= 0)
        rival, cases = self.scores[j], []
        for i, score in enumerate(self.scores):
            wins = [constant(0)] * 2 if i == j else [score, rival.times(-1, -int(j < i))]
            cases.append([[self.index.equals(i)], wins])
        return some_case(cases)
