"""Search by cases. It ends in a witness, or refutes the goal, or runs out of nodes."""

from typing import Final

from ..constraints import violation
from ..constraints.slots import Slot
from ..constraints.values import UndecidedError, holds
from ..kernel.terms import EQ, GE, LE, Atom, Term
from .reasoning import Reasoning

_GUESSES: Final = 4  # of one tactic in a row
_WIDE: Final = 16  # values; a wider domain is halved once its first value has failed


class Search:
    """`witness` is set only to values that plain evaluation confirms."""

    def __init__(self, reasoning: Reasoning) -> None:
        self._reasoning: Final = reasoning
        self._work: Final = reasoning.work
        self._goal: Final = reasoning.work.goal
        self._given: Final = [*self._goal.atoms]
        self.variables: Final = [term for term in reasoning.terms() if term.y is None]
        self.witness: dict[str, int] | None = None
        self._tried: Final[set[Term]] = set()
        self.exhausted = False  # whether more nodes would not help

    def is_over(self) -> bool:
        return self.witness is not None or self._goal.proved

    def follow_guesses(self, values: dict[str, int], nodes: int) -> None:
        """From these values, with the tactics' guesses for the rest."""
        variables = self._goal.terms.variables
        if not self._fails([Atom(variables[x], EQ, value) for x, value in values.items()]):
            for tactic in self._reasoning.tactics:
                for _ in range(_GUESSES):
                    atoms = tactic.guess(self._work)
                    if not atoms:
                        break
                    if self._fails(atoms):
                        return self._retract_to(0)
            self._descend(nodes)
        return self._retract_to(0)

    def branch(self, nodes: int) -> None:
        self.exhausted = self._descend(nodes) > 0
        self._retract_to(0)

    def confirm(self, values: dict[str, int]) -> bool:
        for term in self.variables:
            if term.x not in values or (term.boolean and values[term.x] not in (0, 1)):
                return False
            if term in self._goal.rooted and term.lacks(values[term.x], 0):
                return False
        try:
            if all(holds(atom.literal(), values) for atom in self._given) and not any(
                violation(tactic.source.constraint(), values) for tactic in self._reasoning.tactics
            ):
                self.witness = values
        except UndecidedError:
            return False
        return self.witness is not None

    def _fails(self, atoms: list[Atom]) -> bool:
        since = len(self._goal.atoms)
        for atom in atoms:
            self._goal.suppose(atom)
        return bool(atoms) and self._reasoning.settle(since)

    def _retract_to(self, depth: int) -> None:
        while len(self._goal.cases) > depth:
            self._goal.retract()

    def _descend(self, nodes: int) -> int:
        """Returns the nodes that are left. A round of propagation that creeps counts as one too."""
        goal, work = self._goal, self._work
        waiting: list[
            tuple[int, int, list[Atom]]
        ] = []  # the depth, the atoms, and what is left to try
        dead, rounds = False, self._reasoning.rounds
        while nodes > 0 and not self.is_over() and not work.is_late():
            nodes -= max(self._reasoning.rounds - rounds - 3, 1)
            rounds = self._reasoning.rounds
            if not dead:
                dead = self.confirm(self._lowest()) if not waiting else False
                choices = [] if dead else self._choices()
                if choices:
                    waiting.append((len(goal.cases), len(goal.atoms), choices[1:]))
                    dead = self._fails(choices[:1])
                else:
                    dead = not self.confirm(self._lowest())
            elif not waiting:
                break
            else:
                depth, size, others = waiting.pop()
                self._retract_to(depth)
                if others:
                    if not self._is_true(others[0]):  # as it is once the first was refuted
                        goal.suppose(others[0])
                    dead = self._reasoning.settle(size)
        return nodes

    def _is_true(self, atom: Atom) -> bool:
        sign = 1 if atom.op == GE else -1
        least = self._goal.least(atom.term, sign, None)
        return least is not None and least >= sign * atom.value

    def _choices(self) -> list[Atom]:
        for tactic in self._reasoning.tactics:
            if choices := tactic.branch(self._work):
                return choices
        best: Term | None = None
        fewest = 0
        for term in self.variables:
            low, high = self._goal.least(term, 1, None), self._goal.least(term, -1, None)
            size = 1 << 60 if low is None or high is None else -high - low
            if size > 0 and (best is None or size < fewest):
                best, fewest = term, size
        if best is None:
            return []
        low, high = self._goal.least(best, 1, None), self._goal.least(best, -1, None)
        if low is None:
            atom = Atom(best, GE, 0 if high is None else -high)
        else:
            tried = high is not None and fewest > _WIDE and best in self._tried
            self._tried.add(best)
            atom = Atom(best, LE, low + fewest // 2 if tried else low)
        return [atom, atom.negation()]

    def _lowest(self) -> dict[str, int]:
        values = {}
        for term in self.variables:
            slot = Slot(1, term, 0, None)
            low, high = self._work.least(slot), self._work.most(slot)
            values[term.x] = (
                low if low is not None else self._work.next(slot, 0) if high is None else high
            )
        return values
