"""Bounds propagation for weighted sums that hold under a guard."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.lines import Lines, citation
from ..engine.lits import Lit, View, at_least, at_most, bound_of, negate, view_of
from ..engine.problem import Problem
from ..engine.propagator import Inequality, Propagator, Step

Terms = list[tuple[int, int]]
"""Positive coefficients, each with a view of a variable of its own."""

_NO_TERM: Final = -1


class _GuardedSum(Propagator):
    """A `why` is the term that was bounded, or _NO_TERM."""

    def __init__(
        self, problem: Problem, guard: Lit, terms: Terms, rhs: i64, rule: str, name: str
    ) -> None:
        super().__init__(problem.causes)
        self.guard: Final = guard
        self.coefs: Final = vec[i64]([coef for coef, _ in terms])
        self.views: Final = vec[i64]([view for _, view in terms])
        self.rhs: Final = rhs
        self.name: Final = name
        self._cited: Final = citation(rule, name)
        problem.wake_on(view_of(guard), self)
        for view in self.views:
            problem.wake_on(view ^ 1, self)
            problem.to_fix.add(view >> 1)

    def refute_guard(self) -> bool:
        return self.set(negate(self.guard), _NO_TERM)

    def explain_guard(self, step: Step) -> None:
        if step.why != _NO_TERM:
            step.reason.push(self.guard)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)


class AtMost(_GuardedSum):
    def propagate(self) -> bool:
        trail, coefs, views = self.trail, self.coefs, self.views
        if trail.is_false(self.guard):
            return True
        slack = self.rhs
        for term in range(len(views)):
            slack -= coefs[term] * trail.lb(views[term])
        if slack < 0:
            return self.refute_guard()
        if trail.is_true(self.guard):
            for term in range(len(views)):
                view = views[term]
                if slack < coefs[term] * (trail.ub(view) - trail.lb(view)):
                    self.set(at_most(view, trail.lb(view) + slack // coefs[term]), term)
        return True

    def inequality(self, why: i64) -> Inequality | None:
        if why == _NO_TERM:
            return None
        coefs: dict[int, int] = {self.views[k]: self.coefs[k] for k in range(len(self.views))}
        return Inequality(coefs, self.rhs, [self.guard], [self.name])

    def explain(self, step: Step) -> None:
        """The other terms' lower bounds. Any excess goes to taking some back to the root."""
        trail, coefs, views = self.trail, self.coefs, self.views
        self.explain_guard(step)
        excess = -self.rhs - 1
        for term in range(len(views)):
            if term == step.why:
                excess += coefs[term] * (bound_of(step.weaken()) + 1)
            else:
                excess -= coefs[term] * trail.bound_before(views[term] ^ 1, step.before)
        for term in range(len(views)):
            if term != step.why:
                negated = views[term] ^ 1
                bound = trail.bound_before(negated, step.before)
                cost = coefs[term] * (trail.root_bounds[negated] - bound)
                if cost <= excess:
                    excess -= cost
                    bound = trail.root_bounds[negated]
                step.reason.push(at_most(negated, bound))


class NotEqual(_GuardedSum):
    """Once all terms but one are fixed, that one loses the barred value.

    It gets a hole only if some other constraint keeps track of its holes.
    """

    def __init__(
        self, problem: Problem, guard: Lit, terms: Terms, rhs: i64, rule: str, name: str
    ) -> None:
        super().__init__(problem, guard, terms, rhs, rule, name)
        self._domains: Final = problem.domains
        for view in self.views:
            problem.wake_on(view, self)

    def propagate(self) -> bool:
        trail, coefs, views = self.trail, self.coefs, self.views
        rest = self.rhs
        free: i64 = _NO_TERM
        for term in range(len(views)):
            if trail.lb(views[term]) == trail.ub(views[term]):
                rest -= coefs[term] * trail.lb(views[term])
            elif free == _NO_TERM:
                free = term
            else:
                return True
        if free == _NO_TERM:
            return rest != 0 or self.refute_guard()
        if trail.is_true(self.guard) and rest % coefs[free] == 0:
            self._bar(views[free], rest // coefs[free], free)
        return True

    def _bar(self, view: View, value: i64, term: i64) -> None:
        domain = self._domains.find(view)
        if value == self.trail.lb(view):
            self.set(at_least(view, value + 1), term)
        elif value == self.trail.ub(view):
            self.set(at_most(view, value - 1), term)
        elif domain is not None and domain.has(-value if view & 1 else value):
            self.set(domain.differs(-value if view & 1 else value), term)

    def explain(self, step: Step) -> None:
        self.explain_guard(step)
        for term in range(len(self.views)):
            if term != step.why:
                step.reason.push(self.trail.lit_before(self.views[term], step.before))
                step.reason.push(self.trail.lit_before(self.views[term] ^ 1, step.before))
            elif view_of(step.lit) | 1 == self.views[term] | 1:
                step.reason.push(self.trail.lit_before(view_of(step.lit), step.before))
