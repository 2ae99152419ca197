"""Bounds propagation for weighted sums that hold under a guard."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.lines import Lines
from ..engine.lits import FALSE, Lit, at_least, at_most, bound_of, negate, view_of
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step

Terms = list[tuple[int, int]]
"""Positive coefficients, each with a view of a variable of its own."""

_NO_TERM: Final = -1


class _GuardedSum(Propagator):
    """The guard is a conjunction. A `why` is the term that was bounded, or _NO_TERM."""

    def __init__(
        self, problem: Problem, guard: list[int], terms: Terms, rhs: i64, cited: bytes
    ) -> None:
        super().__init__(problem.causes)
        self.guard: Final = vec[i64](guard)
        self.coefs: Final = vec[i64]([coef for coef, _ in terms])
        self.views: Final = vec[i64]([view for _, view in terms])
        self.rhs: Final = rhs
        self._cited: Final = cited
        for lit in guard:
            problem.wake_on(view_of(lit), self)
        for view in self.views:
            problem.wake_on(view ^ 1, self)
            problem.to_fix.add(view >> 1)

    def is_enforced(self) -> bool:
        return all(self.trail.is_true(lit) for lit in self.guard)

    def refute_guard(self) -> bool:
        """The sum is violated, so the guard's one literal that is not true must be false."""
        conclusion: Lit = FALSE
        for lit in self.guard:
            if not self.trail.is_true(lit):
                if conclusion != FALSE:
                    return True
                conclusion = negate(lit)
        return self.set(conclusion, _NO_TERM)

    def explain_guard(self, step: Step) -> None:
        for lit in self.guard:
            if step.why != _NO_TERM or lit != negate(step.lit) or step.lit == FALSE:
                step.reason.push(lit)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)


class AtMost(_GuardedSum):
    def propagate(self) -> bool:
        trail, coefs, views = self.trail, self.coefs, self.views
        slack = self.rhs
        for term in range(len(views)):
            slack -= coefs[term] * trail.lb(views[term])
        if slack < 0:
            return self.refute_guard()
        if self.is_enforced():
            for term in range(len(views)):
                view = views[term]
                most = trail.lb(view) + slack // coefs[term]
                if most < trail.ub(view):
                    self.set(at_most(view, most), term)
        return True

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
    """Once all terms but one are fixed, that one is moved off the barred value at its bounds."""

    def __init__(
        self, problem: Problem, guard: list[int], terms: Terms, rhs: i64, cited: bytes
    ) -> None:
        super().__init__(problem, guard, terms, rhs, cited)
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
        view = views[free]
        if self.is_enforced() and rest == coefs[free] * trail.lb(view):
            self.set(at_least(view, trail.lb(view) + 1), free)
        elif self.is_enforced() and rest == coefs[free] * trail.ub(view):
            self.set(at_most(view, trail.ub(view) - 1), free)
        return True

    def explain(self, step: Step) -> None:
        self.explain_guard(step)
        for term in range(len(self.views)):
            if term == step.why:
                step.reason.push(self.trail.lit_before(view_of(step.lit), step.before))
            else:
                step.reason.push(self.trail.lit_before(self.views[term], step.before))
                step.reason.push(self.trail.lit_before(self.views[term] ^ 1, step.before))
