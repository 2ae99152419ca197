"""What to decide next: the most active variable, on the side of the best solution.

Until there is one, on the side of the value that the variable had last.
"""

from random import Random
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .activity import Activity
from .ints import Groups, Ints, filled
from .lits import TRUE, Lit, View, at_least, at_most, bound_of, negate, variable_of, view_of
from .problem import Choice, Problem

_NOISE: Final = 1e-3  # the seed orders variables that no conflict has told apart


class Branching:
    """A machine's start times are not branched on. Once every choice is settled, every variable
    that needs it is fixed, and the network is at its fixpoint, all lower bounds together are a
    solution, and so are all upper bounds.
    """

    def __init__(self, problem: Problem, seed: int, decay: float) -> None:
        variables = len(problem.trail.bounds) // 2
        random = Random(seed)
        scores = [_NOISE * random.random() for _ in range(variables)]
        self.activity: Final = Activity(scores, decay, problem.domains.owners)
        self._domains: Final = problem.domains
        self._trail: Final = problem.trail
        self._objective: Final = problem.objective
        groups = Groups(vec[i64]([variable_of(c.lit) for c in problem.choices]), variables)
        self._first_choice: Final = groups.first
        self._choices: Final = [problem.choices[index] for index in groups.members]
        self._to_fix: Final = vec[bool]([v in problem.to_fix for v in range(variables)])
        self._guide: Final = filled(2 * variables, 0)  # each view's value to return to
        self._guided: Final = vec[bool]([v == 0 for v in range(variables)])
        self._settled: Final = Ints()  # variables out of the heap, and the level when they left
        self._settled_levels: Final = Ints()
        for variable in range(variables):
            if self._to_fix[variable] or groups.first[variable] < groups.first[variable + 1]:
                self.activity.insert(variable)

    def follow(self, view: View, value: i64) -> None:
        self._guide[view], self._guide[view ^ 1] = value, -value
        self._guided[view >> 1] = True

    def save_values(self, start: i64) -> None:
        """Follow those that were fixed from this position of the trail on."""
        trail = self._trail
        for position in range(start, trail.size):
            view = view_of(trail.lits[position])
            if view < len(self._guide) and trail.lb(view) == trail.ub(view):
                self.follow(view, trail.lb(view))

    def next_decision(self) -> Lit:
        """TRUE if nothing is left to decide."""
        while not self.activity.is_empty():
            variable = self.activity.top()
            lit = self._decision_on(variable)
            if lit != TRUE:
                return lit
            self.activity.remove_top()
            self._settled.push(variable)
            self._settled_levels.push(self._trail.level())
        return TRUE

    def backtrack(self, level: i64) -> None:
        levels = self._settled_levels
        while levels.size and levels.items[levels.size - 1] > level:
            levels.size -= 1
            self.activity.insert(self._settled.pop())

    def _decision_on(self, variable: i64) -> Lit:
        trail = self._trail
        for index in range(self._first_choice[variable], self._first_choice[variable + 1]):
            choice = self._choices[index]
            if not (trail.is_true(choice.lit) or trail.is_false(choice.lit)):
                return choice.lit if self._prefers(choice) else negate(choice.lit)
        view = 2 * variable
        if not self._to_fix[variable] or trail.lb(view) == trail.ub(view):
            return TRUE
        if view == self._objective ^ 1:
            view = self._objective
        lit = self.activity.latest[variable]
        if trail.is_true(lit) or trail.is_false(lit):
            return self._split(view, (trail.lb(view) + trail.ub(view)) >> 1)
        if variable_of(lit) == variable:
            return self._split(view, bound_of(lit if view_of(lit) == view else negate(lit)))
        equal = at_least(view_of(lit) & ~1, 1)
        value = self._domains.values.items[variable_of(lit)]
        return (
            negate(equal)
            if self._guided[variable] and self._guide[2 * variable] != value
            else equal
        )

    def _split(self, view: View, most: i64) -> Lit:
        higher = self._guided[view >> 1] and self._guide[view] > most and view != self._objective
        return negate(at_most(view, most)) if higher else at_most(view, most)

    def _prefers(self, choice: Choice) -> bool:
        x, y, trail = choice.x, choice.y, self._trail
        if self._domains.is_value_literal(x):
            owner, value = self._domains.owners.items[x >> 1], self._domains.values.items[x >> 1]
            return not (self._guided[owner >> 1] and self._guide[owner] == value)
        if self._guided[x >> 1] and self._guided[y >> 1]:
            return self._guide[x] - self._guide[y] <= bound_of(choice.lit)
        return trail.lb(x) + trail.ub(x) - trail.lb(y) - trail.ub(y) <= choice.pivot
