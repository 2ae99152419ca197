"""Rule 3: a nogood follows from the premises in force. PySAT decides that."""

import time
from abc import ABC, abstractmethod
from typing import Any, Final

from pysat.solvers import Minisat22
from pysolvers import minisat22_add_cl

from ..constraints.sources import Sources
from .goal import Goal
from .terms import EQ, GE, LE, Atom, Term
from .trail import Trail

_CONFLICTS_PER_SLICE: Final = 2_000  # between two looks at the clock and at Ctrl-C
Clauses = list[list[Atom]]  # the atoms of each cannot all be true


class Premises:
    def __init__(self, goal: Goal, trail: Trail, sources: Sources) -> None:
        self._terms, self._goal, self._trail = goal.terms, goal, trail
        self.nogoods: Final = sources.nogoods
        self.conflicts: Final[Clauses] = []  # until the next backtrack
        self.lemmas: Final[Clauses] = []  # with `explain` records, until the next learn

    def refute(self, nogood: list[Atom], hint: list[int]) -> bool | None:
        """None if PySAT ran out of time. It first gets only the trail's clauses at `hint`."""
        if self._follows(nogood, self.some(hint)):
            return True
        size = self._trail.root_size()
        for term in (*self._terms.ordered, *self._terms.differences.values()):
            if term.lo > term.hi and _is_empty(term, *term.bounds_before(size), size):
                return self._follows([Atom(term, GE, 0)], [])  # so that PySAT hears of it
        return self._follows(nogood, self.every())

    def some(self, positions: list[int]) -> Clauses:
        clauses = [self._trail.entries[position].clause for position in positions]
        return self.conflicts + self.lemmas + [clause for clause in clauses if clause is not None]

    def every(self) -> Clauses:
        learned = [nogood.atoms for nogood in self.nogoods.values()]
        return self.some(list(range(len(self._trail.entries)))) + learned

    def _follows(self, nogood: list[Atom], clauses: Clauses) -> bool | None:
        encoding = Encoding()
        stated = [[encoding.literal(atom)] for atom in nogood]
        stated += [[-encoding.literal(atom) for atom in clause] for clause in clauses]
        encoding.relate(self._trail.root_size())
        with Minisat22() as solver:
            handle, add = solver.minisat, minisat22_add_cl  # `add_clause` takes twice the time
            for literals in stated + encoding.clauses:
                add(handle, literals)
            satisfiable = solve_within(solver, [], self._goal.timeout)
        return None if satisfiable is None else not satisfiable


class OrderEncoding(ABC):
    """Atoms as literals over the propositions 1 to `count`: `term >= k`, and `term == k`."""

    def __init__(self) -> None:
        self.count = 0
        self._equals: Final[dict[int, int]] = {}  # by the proposition `term >= k`

    def literal(self, atom: Atom) -> int:
        if atom.op == LE:
            return -self._at_least(atom.term, atom.value + 1)
        reached = self._at_least(atom.term, atom.value)
        if atom.op == GE:
            return reached
        if reached not in self._equals:
            above = self._at_least(atom.term, atom.value + 1)
            equal = self._equals[reached] = self.count = self.count + 1
            self._add([-equal, reached])
            self._add([-equal, -above])
            self._add([equal, -reached, above])
        return self._equals[reached] if atom.op == EQ else -self._equals[reached]

    @abstractmethod
    def _at_least(self, term: Term, value: int) -> int:
        """The proposition `term >= value`."""

    @abstractmethod
    def _add(self, clause: list[int]) -> None:
        """Keep a clause that defines a proposition."""


class Encoding(OrderEncoding):
    """For one question: it gathers the atoms first, and then the clauses that relate them."""

    def __init__(self) -> None:
        super().__init__()
        self.clauses: Final[list[list[int]]] = []
        self.ladders: Final[dict[Term, dict[int, int]]] = {}  # for each k, that of `term >= k`

    def _add(self, clause: list[int]) -> None:
        self.clauses.append(clause)

    def _at_least(self, term: Term, value: int) -> int:
        ladder = self.ladders.get(term)
        if ladder is None:
            ladder = self.ladders[term] = {}
        proposition = ladder.get(value)
        if proposition is None:
            proposition = ladder[value] = self.count = self.count + 1
        return proposition

    def relate(self, root_size: int) -> None:
        """Order each term's thresholds, and bar every stretch between two that the root empties."""
        for term, ladder in self.ladders.items():
            lo, hi = term.bounds_before(root_size)
            reached = 0
            for value in sorted(ladder):
                above = ladder[value]
                if reached:
                    self.clauses.append([-above, reached])
                if _is_empty(term, lo, min(hi, value - 1), root_size):
                    self.clauses.append([-reached, above] if reached else [above])
                lo, reached = max(lo, value), above
            if _is_empty(term, lo, hi, root_size):
                self.clauses.append([-reached])


def _is_empty(term: Term, lo: int, hi: int, root_size: int) -> bool:
    lo, hi = term.past_holes(lo, hi, root_size)
    return lo > hi


def solve_within(solver: Any, assumptions: list[int], timeout: float) -> bool | None:  # noqa: ANN401
    deadline = time.monotonic() + timeout
    while True:
        solver.conf_budget(_CONFLICTS_PER_SLICE)
        # Expecting an interrupt keeps PySAT from putting in a Ctrl-C handler of its own.
        satisfiable: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
        if satisfiable is not None or time.monotonic() > deadline:
            return satisfiable
