"""Cycles of linear inequalities, round which bounds would creep a little at a time.

The inequalities that moved a bound are added up, so that the other moving bounds cancel. What is
left says where the creeping ends, or that it never does.
"""

from math import gcd
from typing import Final

from mypy_extensions import i64

from .eager import Eager
from .lines import Lines, citation
from .lits import FALSE, at_most, view_of
from .propagator import Causes, Inequality
from .terms import clamped

_MAX_PIVOTS: Final = 8
_MAX_USES: Final = 3  # of one view's inequality in one sum, since cycles may share variables


class Cycles(Eager):
    """A bound is *moving* if an inequality has set it since the position `_since`."""

    def __init__(self, causes: Causes) -> None:
        super().__init__(causes, b"")
        self._propagators: Final = causes.propagators
        self._citations: Final[dict[int, bytes]] = {}  # by `why`
        self._since: i64 = 0
        self._behind: Final[dict[int, Inequality | None]] = {}

    def cut_short(self, since: i64) -> bool:
        """Look for a cycle behind the last entries. False on a conflict."""
        self._since = since
        self._behind.clear()
        passed: set[int] = set()
        for position in range(self.trail.size - 1, since - 1, -1):
            view: int = view_of(self.trail.lits[position])
            cycle = self._cycle_behind(view, passed)
            if cycle:  # where cycles meet, only a view that lies on all of them will do
                for pivot in cycle[:_MAX_PIVOTS]:
                    if not self._conclude(pivot):
                        return False
                break
        return True

    def _inequality_of(self, view: int) -> Inequality | None:
        """What gave a view its upper bound, if that is moving."""
        if view not in self._behind:
            trail, found = self.trail, None
            position = trail.latest[view]
            moving = position >= self._since and trail.lb(view) < trail.ub(view)
            if moving and trail.causes[position] >= 0:
                found = self._propagators[trail.causes[position]].inequality(trail.whys[position])
            self._behind[view] = found if found is not None and view in found.coefs else None
        return self._behind[view]

    def _last_moved(self, inequality: Inequality, besides: int, uses: dict[int, int]) -> int:
        """Of the upper bounds that it reads, the moving one that moved last; or 0."""
        last, latest = 0, self.trail.latest
        for view in inequality.coefs:
            read = view ^ 1
            usable = view >> 1 != besides >> 1 and uses.get(read, 0) < _MAX_USES
            if usable and latest[read] > latest[last] and self._inequality_of(read) is not None:
                last = read
        return last

    def _cycle_behind(self, view: int, passed: set[int]) -> list[int]:
        """The views of the cycle that this one's bound comes from, if it is new."""
        path: list[int] = []
        while view and view not in passed:
            passed.add(view)
            path.append(view)
            inequality = self._inequality_of(view)
            view = 0 if inequality is None else self._last_moved(inequality, view, {})
        return path[path.index(view) :] if view in path else []

    def _conclude(self, pivot: int) -> bool:
        total = Inequality({}, 0, [], [])
        uses: dict[int, int] = {}
        view = pivot
        while view:
            uses[view] = uses.get(view, 0) + 1
            inequality = self._inequality_of(view)
            assert inequality is not None
            total = _added(total, self._on_moving_bounds(inequality, view), view)
            view = self._last_moved(total, pivot, uses)
        for view in list(total.coefs):
            if view >> 1 != pivot >> 1:
                self._substitute(total, view)
        lit = FALSE
        for view, coef in total.coefs.items():
            lit = at_most(view, clamped(total.rhs // coef))
        if self.trail.is_true(lit) or (not total.coefs and total.rhs >= 0):
            return True
        for condition in dict.fromkeys(total.conditions):
            self.because(condition)
        self._citations[self.trail.notes.size] = citation("cycle", *dict.fromkeys(total.by))
        return self.infer(lit)

    def _on_moving_bounds(self, whole: Inequality, bounded: int) -> Inequality:
        """With the other bounds as constants, and rounded, since rounding too can drive a cycle."""
        part = Inequality(dict(whole.coefs), whole.rhs, list(whole.conditions), whole.by)
        for view in whole.coefs:
            if view != bounded and self._inequality_of(view ^ 1) is None:
                self._substitute(part, view)
        return _rounded(part)

    def _substitute(self, inequality: Inequality, view: int) -> None:
        lb: int = self.trail.lb(view)
        inequality.rhs -= inequality.coefs.pop(view) * lb
        inequality.conditions.append(at_most(view ^ 1, -lb))

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._citations[why])


def _added(total: Inequality, other: Inequality, view: int) -> Inequality:
    """A sum in which the view of `other` cancels its negation in `total`."""
    mine, theirs = other.coefs[view], total.coefs.get(view ^ 1, 1)
    coefs = {x: coef * mine for x, coef in total.coefs.items()}
    for x, coef in other.coefs.items():
        signed = coefs.pop(x, 0) - coefs.pop(x ^ 1, 0) + coef * theirs
        if signed:
            coefs[x if signed > 0 else x ^ 1] = abs(signed)
    rhs = total.rhs * mine + other.rhs * theirs
    total.conditions.extend(other.conditions)
    total.by.extend(other.by)
    return _rounded(Inequality(coefs, rhs, total.conditions, total.by))


def _rounded(inequality: Inequality) -> Inequality:
    divisor = gcd(*inequality.coefs.values()) or 1
    coefs = {view: coef // divisor for view, coef in inequality.coefs.items()}
    return Inequality(coefs, inequality.rhs // divisor, inequality.conditions, inequality.by)
