"""Some value is at least the result. That none is above it is left to linear constraints."""

from typing import Final

from mypy_extensions import i64

from ..engine.lines import Lines, citation
from ..engine.problem import Problem
from ..engine.propagator import Inequality, Propagator, Step
from ..engine.terms import FAR, Term

_RESULT: Final = -1


class Reached(Propagator):
    """A `why` is the one value that can still reach the result, or _RESULT."""

    def __init__(
        self, problem: Problem, values: list[Term], result: Term, rule: str, name: str
    ) -> None:
        super().__init__(problem.causes)
        self._values: Final = values
        self._negated: Final = [x.negated() for x in values]
        self._result: Final = result
        self._name: Final = name
        self._cited: Final = citation(rule, name)
        for x in (*values, result):
            problem.watch(x, self)

    def propagate(self) -> bool:
        least = self._result.lb()
        most: i64 = -FAR
        reaching: i64 = 0
        last: i64 = 0
        for index in range(len(self._values)):
            ub = self._values[index].ub()
            most = max(most, ub)
            if ub >= least:
                reaching, last = reaching + 1, index
        if not self.set(self._result.at_most(most), _RESULT):
            return False
        return reaching != 1 or self.set(self._values[last].at_least(least), last)

    def explain(self, step: Step) -> None:
        if step.why == _RESULT:
            most = self._result.most_in(step.weaken())
        else:
            most = -self._negated[step.why].most_in(step.weaken()) - 1
            for index in range(len(self._values)):
                if index != step.why:
                    most = max(most, self._values[index].ub_before(step.before))
            step.reason.push(self._result.at_least(most + 1))
        for index in range(len(self._values)):
            if index != step.why:
                step.reason.push(self._values[index].at_most(most))

    def inequality(self, why: i64) -> Inequality | None:
        """While only one value can reach the result, the result is at most that one."""
        least, result = self._result.lb(), self._result
        reaching = [x for x in self._values if x.ub() >= least]
        if len(reaching) != 1 or result.view == 0 or reaching[0].view >> 1 in (0, result.view >> 1):
            return None
        conditions: list[int] = [x.at_most(least - 1) for x in self._values if x.ub() < least]
        coefs: dict[int, int] = {result.view: 1, reaching[0].view ^ 1: 1}
        return Inequality(coefs, 0, [*conditions, result.at_least(least)], [self._name])

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
