"""One of some literals and linear inequalities holds."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from ..engine.eager import Eager
from ..engine.lines import citation
from ..engine.lits import FALSE, Lit, at_most, negate, view_of
from ..engine.problem import Problem
from ..engine.propagator import Inequality
from ..engine.trail import Trail
from .sums import Terms

_SEVERAL: Final = -2
_NO_ROW: Final = -1


class Row:
    def __init__(self, terms: Terms, rhs: i64) -> None:
        self.coefs: Final = vec[i64]([coef for coef, _ in terms])
        self.views: Final = vec[i64]([view for _, view in terms])
        self.rhs: Final = rhs

    def slack(self, trail: Trail) -> i64:
        slack = self.rhs
        for term in range(len(self.views)):
            slack -= self.coefs[term] * trail.lb(self.views[term])
        return slack


class Disjunction(Eager):
    """It waits until only one is possible, and then enforces that one."""

    def __init__(
        self, problem: Problem, lits: list[int], rows: list[Row], rule: str, name: str
    ) -> None:
        super().__init__(problem.causes, citation(rule, name))
        self.dear = False
        self._lits: Final = vec[i64](lits)
        self._rows: Final = rows
        self._name: Final = name
        self._open_lit: Lit = FALSE
        for lit in lits:
            problem.wake_on(view_of(negate(lit)), self)
        for row in rows:
            for view in row.views:
                problem.wake_on(view ^ 1, self)
                problem.to_fix.add(view >> 1)

    def _open_row(self) -> i64:
        """The only one that is possible, or _SEVERAL; or _NO_ROW, and then `_open_lit` says."""
        self._open_lit = FALSE
        for lit in self._lits:
            if not self.trail.is_false(lit):
                if self._open_lit != FALSE or self.trail.is_true(lit):
                    return _SEVERAL
                self._open_lit = lit
        found: i64 = _NO_ROW
        for number in range(len(self._rows)):
            if self._rows[number].slack(self.trail) >= 0:
                if found != _NO_ROW or self._open_lit != FALSE:
                    return _SEVERAL
                found = number
        return found

    def propagate(self) -> bool:
        trail, number = self.trail, self._open_row()
        if number == _SEVERAL:
            return True
        if number == _NO_ROW:
            for lit in self._ruling_out(number):
                self.because(lit)
            return self.infer(self._open_lit)
        row = self._rows[number]
        slack = row.slack(trail)
        for term in range(len(row.views)):
            view = row.views[term]
            if slack < row.coefs[term] * (trail.ub(view) - trail.lb(view)):
                for lit in self._ruling_out(number):
                    self.because(lit)
                for other in row.views:
                    if other != view:
                        self.because(at_most(other ^ 1, -trail.lb(other)))
                self.infer(at_most(view, trail.lb(view) + slack // row.coefs[term]))
        return True

    def _ruling_out(self, besides: i64) -> list[int]:
        lits: list[int] = [negate(lit) for lit in self._lits if lit != self._open_lit]
        for number in range(len(self._rows)):
            if number != besides:
                for view in self._rows[number].views:
                    lits.append(at_most(view ^ 1, -self.trail.lb(view)))
        return lits

    def inequality(self, why: i64) -> Inequality | None:
        number = self._open_row()
        if number < 0:
            return None
        row = self._rows[number]
        coefs: dict[int, int] = {row.views[k]: row.coefs[k] for k in range(len(row.views))}
        return Inequality(coefs, row.rhs, self._ruling_out(number), [self._name])
