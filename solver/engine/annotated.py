"""The search that a model's annotations ask for."""

from random import Random
from typing import Final

from mypy_extensions import i64

from .activity import Activity
from .domains import Domain
from .guide import Guide
from .lits import TRUE, Lit, View, at_least, at_most
from .problem import Problem

_MAX_LISTED: Final = 10_000  # values that are walked through to find the median


class Phase:
    """Fixes some variables. `degrees` says in how many constraints each stands."""

    def __init__(
        self, problem: Problem, views: list[int], degrees: list[int], variable: str, value: str
    ) -> None:
        self._domains: Final[list[Domain]] = [problem.domains.of(view) for view in views]
        self._degrees: Final = degrees
        self._variable: Final = variable
        self._value: Final = value.removeprefix("in").removeprefix("out").removeprefix("domain_")
        self._excludes: Final = value.startswith("out")
        self.first_open: i64 = 0

    def next_decision(self, activity: Activity, random: Random) -> Lit:
        domains = self._domains
        while self.first_open < len(domains) and domains[self.first_open].is_fixed():
            self.first_open += 1
        if self.first_open == len(domains):
            return TRUE
        best = self.first_open
        if self._variable != "input_order":
            least = self._cost(best, activity)
            for index in range(best + 1, len(domains)):
                if not domains[index].is_fixed() and (cost := self._cost(index, activity)) < least:
                    best, least = index, cost
        return self._decision_on(domains[best], random)

    def _cost(self, index: i64, activity: Activity) -> float:
        x, choice = self._domains[index], self._variable
        if choice == "smallest":
            return float(x.lb())
        if choice == "largest":
            return float(-x.ub())
        if choice == "first_fail":
            return float(x.size())
        if choice == "anti_first_fail":
            return float(-x.size())
        if choice == "max_regret":
            return float(x.lb() - x.after(x.lb()))
        degree = float(self._degrees[index])
        if choice == "occurrence":
            return -degree
        if choice == "most_constrained":
            return float(x.size()) + 1.0 / (degree + 2.0)
        return float(x.size()) / (1.0 + degree + activity.recent_conflicts(x.view >> 1))

    def _decision_on(self, x: Domain, random: Random) -> Lit:
        choice, view, middle = self._value, x.view, (x.lb() + x.ub()) >> 1
        if choice == "max":
            return at_most(view, x.ub() - 1) if self._excludes else at_least(view, x.ub())
        if choice == "split" or choice == "interval":
            return at_most(view, middle)
        if choice == "reverse_split":
            return at_least(view, middle + 1)
        if choice == "split_random":
            return at_most(view, middle) if random.random() < 0.5 else at_least(view, middle + 1)
        if choice == "random":
            value = _at_rank(x, random.randrange(x.size()))
        elif choice == "median":
            value = _at_rank(x, (x.size() - 1) >> 1)
        elif choice == "middle":
            value = middle if x.has(middle) else x.after(middle)
        else:
            return at_least(view, x.lb() + 1) if self._excludes else at_most(view, x.lb())
        return x.differs(value) if self._excludes else x.equals(value)


def _at_rank(x: Domain, rank: i64) -> i64:
    value = x.lb()
    if rank > _MAX_LISTED:
        return x.after(value + rank - 1)
    for _ in range(rank):
        value = x.after(value)
    return value


class Annotated(Guide):
    """The phases in turn, after the warm start until there is a solution.

    If it `alternates`, every other run between two restarts is left to the `other` guide.
    """

    def __init__(
        self,
        problem: Problem,
        phases: list[Phase],
        warm_start: list[tuple[int, int]],
        other: Guide,
        alternates: bool,
        seed: int,
    ) -> None:
        self._trail: Final = problem.trail
        self._phases: Final = phases
        self._warm_start = warm_start
        self._warmed: i64 = 0
        self._other: Final = other
        self._alternates: Final = alternates
        self._random: Final = Random(seed)
        self._active = True

    def is_strict(self) -> bool:
        return not self._alternates

    def plan(self) -> list[int]:
        return self._other.plan() if self._alternates and not self._warm_start else []

    def next_decision(self, activity: Activity) -> Lit:
        if not self._active:
            return self._other.next_decision(activity)
        while self._warmed < len(self._warm_start):
            view, value = self._warm_start[self._warmed]
            lit = self._towards(view, value)
            if lit != TRUE:
                return lit
            self._warmed += 1
        for phase in self._phases:
            lit = phase.next_decision(activity, self._random)
            if lit != TRUE:
                return lit
        return TRUE

    def _towards(self, view: View, value: i64) -> Lit:
        lb, ub = self._trail.lb(view), self._trail.ub(view)
        if lb == ub or value < lb or value > ub:
            return TRUE
        return at_least(view, value) if lb < value else at_most(view, value)

    def backtrack(self) -> None:
        self._warmed = 0
        for phase in self._phases:
            phase.first_open = 0
        self._other.backtrack()

    def restarted(self) -> None:
        self._active = not (self._alternates and self._active)

    def gives_up(self) -> bool:
        return not self._active and self._other.gives_up()

    def solved(self) -> None:
        self._warm_start = []
        self._other.solved()
