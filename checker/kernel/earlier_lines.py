"""A line of a log follows from confirmed lines and the root, by one long-lived PySAT solver."""

from bisect import bisect_left
from typing import Any, Final

from pysat.solvers import Minisat22
from pysolvers import minisat22_add_cl

from ...traces.limits import UNBOUNDED
from ..constraints.facts import require
from .log import LogKernel, Step
from .nogoods import OrderEncoding
from .terms import NOW, Atom, Term


class _Ladder:
    """The thresholds k of one term that have a proposition `term >= k`, in order."""

    def __init__(self) -> None:
        self.thresholds: Final[list[int]] = []
        self.propositions: Final[list[int]] = []


class EarlierLines(OrderEncoding):
    """All that it holds is true at the kernel's current stage, and so at every later one."""

    def __init__(self, kernel: LogKernel) -> None:
        super().__init__()
        self._kernel: Final = kernel
        self._solver: Final[Any] = Minisat22()
        self._handle: Final[Any] = self._solver.minisat
        self._ladders: Final[dict[Term, _Ladder]] = {}
        self._literals: Final[dict[Atom, int]] = {}
        self._facts = 0  # entries of the root that it has
        self.size = 0  # literals of its clauses

    def add(self, premise: Step) -> None:
        require(premise.is_confirmed, "a premise must be confirmed")
        self._add([-self._literal(atom) for atom in premise.atoms])

    def refute(self, atoms: list[Atom], conflicts: int) -> bool | None:
        """Whether they cannot all be true. None if PySAT needs more conflicts."""
        entries = self._kernel.replay.trail.entries
        for position in range(self._facts, len(entries)):
            self._add([self._literal(entries[position].atom)])
        self._facts = len(entries)
        assumptions = [self._literal(atom) for atom in atoms]
        self._solver.conf_budget(conflicts)
        # Expecting an interrupt keeps PySAT from putting in a Ctrl-C handler of its own.
        satisfiable = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return None if satisfiable is None else not satisfiable

    def confirm(self, step: Step, conflicts: int) -> bool | None:
        if step.stage is not self._kernel.stage or step.by is not None:
            return False
        follows = self.refute(step.atoms, conflicts)
        if follows:
            self._kernel.confirm(step)
        return follows

    def derive(self, atom: Atom, conflicts: int) -> bool:
        """Add a root fact, if it follows."""
        follows = self.refute([atom.negation()], conflicts)
        if follows:
            self._kernel.add_fact(atom)
        return bool(follows)

    def _add(self, clause: list[int]) -> None:
        self.size += len(clause)
        minisat22_add_cl(self._handle, clause)

    def _literal(self, atom: Atom) -> int:
        literal = self._literals.get(atom)
        if literal is None:
            literal = self._literals[atom] = self.literal(atom)
        return literal

    def _at_least(self, term: Term, value: int) -> int:
        ladder = self._ladders.get(term)
        if ladder is None:
            ladder = self._ladders[term] = _Ladder()
        at = bisect_left(ladder.thresholds, value)
        if at < len(ladder.thresholds) and ladder.thresholds[at] == value:
            return ladder.propositions[at]
        new = self.count = self.count + 1
        if at > 0:
            below = ladder.propositions[at - 1]
            self._order(term, ladder.thresholds[at - 1], value, below, new)
        if at < len(ladder.thresholds):
            self._order(term, value, ladder.thresholds[at], new, ladder.propositions[at])
        if value <= term.lo and term.lo > -UNBOUNDED:
            self._add([new])
        if value > term.hi and term.hi < UNBOUNDED:
            self._add([-new])
        ladder.thresholds.insert(at, value)
        ladder.propositions.insert(at, new)
        return new

    def _order(self, term: Term, low: int, high: int, at_low: int, at_high: int) -> None:
        """Two neighbouring thresholds are equivalent if the root leaves no value between them."""
        self._add([-at_high, at_low])
        first, last = term.past_holes(low, high - 1, NOW)
        if first > last:
            self._add([-at_low, at_high])
