"""Régin's filtering, with one factor for each component (the biclique paper's Algorithm 2)."""

from typing import Final

from mypy_extensions import i64

from ..engine.domains import Domain
from ..engine.eager import Eager
from ..engine.factors import Factor
from ..engine.ints import Ints
from ..engine.lits import FALSE, TRUE
from ..engine.problem import Problem
from .components import Components
from .matching import Matching
from .strategy import Graph

MAX_HOLES: Final = 100_000  # in one reason, which has to name each


class Distinct(Eager):
    """Where a Hall set has too many holes to name, only fixed variables' values are removed."""

    def __init__(self, problem: Problem, views: list[int], strategy: Graph, cited: bytes) -> None:
        super().__init__(problem.causes, cited)
        self._variables: Final[list[Domain]] = [problem.domains.of(view) for view in views]
        self._strategy: Final = strategy
        self._problem: Final = problem
        self._matching: Final = Matching(self._variables)
        self._components: Final = Components(self._variables, self._matching)
        self._hall: Final = Ints()  # the variables of a Hall set
        self._values: Final = Ints()  # and its values
        self._lits: Final = Ints()
        self._done_at: i64 = -1
        for domain in self._variables:
            problem.wake_on(domain.view, self)
            problem.wake_on(domain.view ^ 1, self)
            domain.listeners.append(self)
            problem.to_fix.add(domain.view >> 1)

    def propagate(self) -> bool:
        if self._done_at == self.trail.entries_made:  # only its own removals have woken it
            return True
        if not self._matching.mend():
            visited = self._matching.visited
            self._take(visited, 1, visited.size)
            self._hall.push(visited.items[0])
            if self._has_too_many_holes():
                return self._remove_fixed_values()
            return self.conclude(FALSE, TRUE, self._shared_reason(), None)
        self._components.find()
        if not self._remove_strays():
            return self._remove_fixed_values()
        self._done_at = self.trail.entries_made
        return True

    def _take(self, variables: Ints, start: i64, end: i64) -> None:
        self._hall.size = self._values.size = 0
        for index in range(start, end):
            self._hall.push(variables.items[index])
            self._values.push(self._matching.values[variables.items[index]])
        self._values.sort_with(self._hall, 0)

    def _remove_strays(self) -> bool:
        """No removal can fail, since the matching survives it. False if there is no reason."""
        components, ends = self._components, self._components.ends
        size: i64 = len(self._variables)
        factor: Factor | None = None
        explained: i64 = -1
        for index in range(components.strays.size):
            number, stray = components.entered.items[index], components.strays.items[index]
            if factor is None or number != explained:
                start: i64 = ends.items[number - 1] if number else 0
                self._take(components.members, start, ends.items[number])
                if self._has_too_many_holes():
                    return False
                factor, explained = self._shared_reason(), number
            lit = self._variables[stray // size].differs(self._matching.values[stray % size])
            self.conclude(lit, TRUE, factor, None)
        return True

    def _has_too_many_holes(self) -> bool:
        holes: i64 = 0
        for index in range(self._hall.size):
            x = self._variables[self._hall.items[index]]
            holes += x.ub() - x.lb() - self._values.place_of(x.ub()) + self._values.place_of(x.lb())
        return holes > MAX_HOLES

    def _shared_reason(self) -> Factor:
        self._lits.size = 0
        hall = [self._variables[self._hall.items[index]] for index in range(self._hall.size)]
        self._strategy.explain_set(self._problem, hall, self._values, self._lits)
        return self.factors.share(self._lits, None)

    def _remove_fixed_values(self) -> bool:
        for x in self._variables:
            for y in self._variables if x.lb() == x.ub() else []:
                if y is not x and y.has(x.lb()):
                    self._lits.size = 0
                    self._lits.push(x.equals(x.lb()))
                    reason = self.factors.share(self._lits, None)
                    if not self.conclude(y.differs(x.lb()), TRUE, reason, None):
                        return False
        return True
