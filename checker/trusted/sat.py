"""Rule 3: a nogood follows. The one place that talks to PySAT."""

import time
from typing import Any, Final

from pysat.solvers import Minisat22
from pysolvers import minisat22_add_cl

from .factors import Bundle
from .terms import EQ, GE, LE, Atom, Term

_CONFLICTS_PER_SLICE: Final = 2_000  # between two looks at the clock and at Ctrl-C


class Ladder:
    """A term's thresholds in order, and the proposition `term >= threshold` for each."""

    def __init__(self) -> None:
        self.values: Final[list[int]] = []
        self.propositions: Final[list[int]] = []


class Encoding:
    """Clauses over the propositions 1 to `count`."""

    def __init__(self) -> None:
        self.clauses: Final[list[list[int]]] = []
        self.ladders: Final[dict[Term, Ladder]] = {}
        self.count = 0
        self._defined: Final[dict[int, int]] = {}

    def literal(self, atom: Atom) -> int:
        if atom.op == LE:
            return -self._at_least(atom.term, atom.value + 1)
        if atom.op == GE and not isinstance(atom, Bundle):
            return self._at_least(atom.term, atom.value)
        literal = self._defined.get(atom.code, 0)
        if literal == 0:
            literal = self._defined[atom.code] = self._define(atom)
        return literal

    def _define(self, atom: Atom) -> int:
        if isinstance(atom, Bundle):  # it stands only in reasons, so one direction is enough
            members = [-self.literal(member) for member in atom.atoms]
            self.count += 1
            self.clauses.append([*members, self.count])
            return self.count
        above = self._at_least(atom.term, atom.value + 1)
        reached = self._at_least(atom.term, atom.value)
        self.count += 1
        equal = self.count
        self.clauses.extend([[-equal, reached], [-equal, -above], [equal, -reached, above]])
        return equal if atom.op == EQ else -equal

    def _at_least(self, term: Term, value: int) -> int:
        ladder = self.ladders.get(term)
        if ladder is None:
            ladder = self.ladders[term] = Ladder()
        values = ladder.values
        low, high = 0, len(values)
        while low < high:
            middle = (low + high) >> 1
            if values[middle] == value:
                return ladder.propositions[middle]
            if values[middle] < value:
                low = middle + 1
            else:
                high = middle
        self.count += 1
        values.insert(low, value)
        ladder.propositions.insert(low, self.count)
        return self.count

    def relate(self, root_size: int) -> None:
        """Order each term's thresholds, and bar every stretch between two that the root empties."""
        for term, ladder in self.ladders.items():
            lo, hi = term.bounds_before(root_size)
            start, reached = lo, 0
            for index, value in enumerate(ladder.values):
                above = ladder.propositions[index]
                if reached:
                    self.clauses.append([-above, reached])
                if _is_empty(term, max(lo, start), min(hi, value - 1), root_size):
                    self.clauses.append([-reached, above] if reached else [above])
                start, reached = value, above
            if _is_empty(term, max(lo, start), hi, root_size):
                self.clauses.append([-reached])


def _is_empty(term: Term, lo: int, hi: int, root_size: int) -> bool:
    lo, hi = term.past_holes(lo, hi, root_size)
    return lo > hi


def follows(
    nogood: list[Atom], clauses: list[list[Atom]], root_size: int, timeout: float
) -> bool | None:
    """Whether the clauses, the facts and the root literals refute the nogood; None on time-out."""
    encoding = Encoding()
    for atom in nogood:
        encoding.clauses.append([encoding.literal(atom)])
    for clause in clauses:
        encoding.clauses.append([-encoding.literal(atom) for atom in clause])
    encoding.relate(root_size)
    with Minisat22() as solver:
        handle = solver.minisat
        for literals in encoding.clauses:
            minisat22_add_cl(handle, literals)  # all that `add_clause` does, in half its time
        satisfiable = solve_within(solver, [], timeout)
    return None if satisfiable is None else not satisfiable


def solve_within(solver: Any, assumptions: list[int], timeout: float) -> bool | None:  # noqa: ANN401
    deadline = time.monotonic() + timeout
    while True:
        solver.conf_budget(_CONFLICTS_PER_SLICE)
        # Expecting an interrupt keeps PySAT from putting in a Ctrl-C handler of its own.
        satisfiable: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
        if satisfiable is not None or time.monotonic() > deadline:
            return satisfiable
