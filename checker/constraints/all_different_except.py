"""`all_different_except`: only the given values are taken more than once."""

from ...traces.constraints.all_different_except import AllDifferentExcept
from ...traces.records import AllDifferent
from . import all_different
from .facts import Fact, Source
from .formulas import Formulas, all_of, any_of, number
from .values import Values, unordered, value_of


def formula(constraint: AllDifferentExcept, formulas: Formulas) -> str:
    xs, terms = formulas.operands(constraint.vars), []
    for k, x in enumerate(xs):
        alone = all_of([f"(distinct {x} {y})" for y in xs[:k]])
        terms.append(any_of([alone, *[f"(= {x} {number(v)})" for v in constraint.values]]))
    return all_of(terms)


def violation(constraint: AllDifferentExcept, values: Values) -> str | None:
    bound = [x for x in constraint.vars if value_of(x, values) not in constraint.values]
    return all_different.violation(AllDifferent("", tuple(bound)), values)


def outline(constraint: AllDifferentExcept) -> object:
    return unordered(constraint.vars), frozenset(constraint.values)


class Facts(Source):
    """Its one kind is `pigeonhole` [n, n positions, values], with the excepted values left out."""

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        positions, values = numbers[1 : 1 + numbers[0]], numbers[1 + numbers[0] :]
        scarce = [value for value in values if value not in self.record.values]
        chosen = [-1, len(positions), *positions, *scarce]
        return all_different.distinct_fact(
            self.slots(self.record.vars), self.terms, "pigeonhole", chosen
        )
