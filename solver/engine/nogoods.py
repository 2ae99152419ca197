"""The learned nogoods, each kept as the clause of its negated literals."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .activity import Activity
from .clauses import TAG, Clauses
from .ints import Ints
from .lines import Lines
from .lits import negate
from .propagator import Causes

_ALWAYS_KEPT_LBD: Final = 2


class _Nogood:
    def __init__(self, number: i64, lbd: i64, clause: i64) -> None:
        self.number: Final = number
        self.lbd: Final = lbd
        self.clause = clause


class Nogoods(Clauses):
    """A nogood's id is `prefix` and its number. A clause's tag is its place among the live ones."""

    def __init__(self, causes: Causes, prefix: str) -> None:
        super().__init__(causes)
        self.prefix: Final = prefix.encode()
        self._live: list[_Nogood] = []

    def learn(self, number: i64, nogood: Ints, lbd: i64) -> None:
        """Store a nogood of which all literals but the first are true, and propagate it."""
        lits = vec[i64]([negate(nogood.items[index]) for index in range(nogood.size)])
        clause = self.add(lits, len(self._live))
        self._live.append(_Nogood(number, lbd, clause))
        self.set(lits[0], clause)

    def keep(self, number: i64, nogood: Ints) -> bool:
        """At the root: store a nogood for good. False if all its literals are true."""
        lits = [int(nogood.items[index]) for index in range(nogood.size)]
        open_ones = [lit for lit in lits if not self.trail.is_true(lit)]
        if not open_ones:
            return False
        ordered = open_ones + [lit for lit in lits if self.trail.is_true(lit)]
        clause = self.add(vec[i64]([negate(lit) for lit in ordered]), len(self._live))
        self._live.append(_Nogood(number, 0, clause))
        if len(open_ones) == 1:
            self.set(negate(open_ones[0]), clause)
        return True

    def forget(self, share: float, activity: Activity | None) -> list[int]:
        """At a settled root: drop the satisfied and the least useful. Returns their numbers.

        Useful are those that span few levels or, given `activity`, whose variables are active.
        """
        open_ones = [nogood for nogood in self._live if not self._is_satisfied(nogood)]
        open_ones.sort(key=lambda nogood: (nogood.lbd, -nogood.number))
        if activity is not None:
            scores = {n.number: activity.mean(self.lits_of(n.clause)) for n in open_ones}
            open_ones.sort(key=lambda nogood: -scores[nogood.number])
        room = len(open_ones) - int(share * len(open_ones))
        kept = open_ones[:room] + [n for n in open_ones[room:] if n.lbd <= _ALWAYS_KEPT_LBD]
        numbers = {nogood.number for nogood in kept}
        forgotten: list[int] = [n.number for n in self._live if n.number not in numbers]
        clauses = [self.lits_of(nogood.clause) for nogood in kept]
        self.clear()
        for tag, nogood in enumerate(kept):
            nogood.clause = self.add(clauses[tag], tag)
        self._live = kept
        return forgotten

    def _is_satisfied(self, nogood: _Nogood) -> bool:
        return any(self.trail.is_true(lit) for lit in self.lits_of(nogood.clause))

    def cite(self, why: i64, lines: Lines) -> None:
        lines.nogood_citation(self.prefix, self._live[self.arena.items[why + TAG]].number)
