"""Search under assumptions, again and again on one problem (Eén and Sörensson)."""

from typing import Final

from mypy_extensions import i64

from .ints import Ints
from .lits import TRUE, negate
from .search import Search


class AssumingSearch(Search):
    """What it learns follows without the assumptions, so it keeps that for the next call.

    The problem must have no objective. After StoppedError at the root, it must not be used again.
    """

    def begin(self) -> None:
        consistent = not self._problem.has_empty_domain and self._propagation.start()
        self.is_refuted = not (consistent and self._propagation.run())
        if self.is_refuted and not self._problem.has_empty_domain:
            self._learn()

    def to_root(self) -> None:
        self._backtrack(0)

    def keep(self, lits: list[int]) -> i64:
        """From now on, not all of these may hold. Returns the number of that nogood."""
        self._backtrack(0)
        self.nogoods += 1
        if not (self.is_refuted or self._propagation.nogoods.keep(self.nogoods, _ints(lits))):
            self.is_refuted = True
        return self.nogoods

    def solve_under(self, assumptions: list[int], conflicts: i64) -> dict[str, int] | bool:
        """A solution; or False if there is none, and the log then has the explanations that show
        it; or True if there were too many conflicts."""
        self._backtrack(0)
        trail = self._trail
        most: Final = self.conflicts + conflicts
        assumed: i64 = 0  # so many of the first are known to be true
        while not self.is_refuted:
            if not self._propagation.run():
                self.is_refuted = not self._learn()
                assumed = 0
                continue
            if self.conflicts > most:
                return True
            if self._restarts.is_due(self.conflicts):
                self._restart()
                assumed = 0
                continue
            while assumed < len(assumptions) and trail.is_true(assumptions[assumed]):
                assumed += 1
            lit: i64 = assumptions[assumed] if assumed < len(assumptions) else TRUE
            if lit == TRUE:
                if not self._decide():
                    return self._values()
            elif trail.is_false(lit):
                self._analysis.trace_back(negate(lit))
                break
            else:
                trail.decide(lit)
        return False


def _ints(lits: list[int]) -> Ints:
    ints = Ints()
    for lit in lits:
        ints.push(lit)
    return ints
