"""Rule 1: an explanation holds. Its atoms, the reason and the negated conclusion, must be refuted.

Tactics work on a `Goal` through its public methods, in any order and with any arguments. Only two
things refute the atoms: an instance of a theorem, and z3's `unsat` for the atoms themselves.
"""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from time import monotonic
from typing import Final

from mypy_extensions import mypyc_attr

from ...traces.limits import UNBOUNDED
from ..constraints.facts import Choice, Fact, Source, require
from ..constraints.formulas import Formulas
from ..constraints.slots import Slot, product
from ..constraints.smt_facts import Facts
from .terms import EQ, GE, LE, NE, Atom, Term, Terms
from .theorems import Condition, Polynomial, Theorems


@mypyc_attr(allow_interpreted_subclasses=True)
class Prover:
    def prove(self, goal: "Goal") -> None: ...


class Goal:
    def __init__(self, terms: Terms, theorems: Theorems, timeout: float) -> None:
        self.terms: Final = terms
        self.theorems: Final = theorems
        self.timeout = timeout
        self.sources: list[Source] = []
        self.atoms: Final[list[Atom]] = []
        self._replaced: Final[list[Atom | None]] = []  # the two bounds before each of them
        self.cases: Final[list[int]] = []  # the positions of the atoms that are only supposed
        self.rooted: Final[dict[Term, int]] = {}  # whose root facts are assumed, from what position
        self.root_size, self.proved, self.deadline, self._given = -1, False, 0.0, -1

    def decide(
        self, sources: list[Source], atoms: list[Atom], root_size: int, prover: Prover
    ) -> bool:
        """`root_size` is that of the trail if the root may be assumed, and otherwise -1."""
        require(self._given < 0, "the last goal is still open")
        self.sources, self.root_size, self._given = sources, root_size, len(atoms)
        self.deadline = monotonic() + self.timeout
        for atom in atoms:
            self._assume(atom)
        prover.prove(self)
        proved, self._given = self.proved, 0
        self.restart()
        self._given = -1
        return proved

    def restart(self) -> None:
        self.cases.clear()
        self._undo(self._given)
        self.proved = False

    def suppose(self, atom: Atom) -> None:
        """Open a case. Refuting it leaves the atom's negation in its place."""
        self.cases.append(len(self.atoms))
        self._assume(atom)

    def retract(self) -> None:
        """Give up the last case, with all that followed from it."""
        self._undo(self.cases.pop())

    def assume_root(self, term: Term) -> None:
        if self.root_size < 0 or term in self.rooted:
            return
        self.rooted[term] = len(self.atoms)
        lo, hi = term.bounds_before(self.root_size)
        known = [Atom(term, NE, value) for value, at in term.holes.items() if at < self.root_size]
        known += [Atom(term, GE, lo)] if lo > -UNBOUNDED else []
        for atom in known + ([Atom(term, LE, hi)] if hi < UNBOUNDED else []):
            self._assume(atom)

    def refute(self, choice: Choice) -> bool:
        """Close the last case, or the goal, if a theorem has this fact at odds with the atoms."""
        fact = self._fact(choice)
        for condition in self.theorems.about(fact.form, self.deadline):
            if self._meets(condition, fact.slots):
                return self._close()
        return False

    def ask(self, choices: list[Choice], formulas: Formulas, deadline: float, way: int = 0) -> bool:
        """The same if z3 finds these facts at odds with them. `formulas` numbers the variables."""
        stated = [formulas.literal(atom.literal()) for atom in self.atoms]
        stated += [self._fact(choice).text(formulas) for choice in choices]
        for term in self.rooted:
            gaps = [(a, b) for a, b in pairwise(term.declared_values or ()) if a + 1 < b]
            stated += [formulas.outside(term.x, below + 1, above - 1) for below, above in gaps]
        stated += [formulas.boolean(x) for x in formulas.numbers if self.terms.variables[x].boolean]
        count = len(formulas.numbers)
        return self.theorems.smt.refutes(stated, count, deadline, way) and self._close()

    def least(self, term: Term, sign: int, start: int | None) -> int | None:
        """The atoms leave `sign * term`, for a sign of 1 or -1, no value from `start` on that is
        below this. None stands for no bound."""
        atom = term.lower if sign > 0 else term.upper
        if atom is not None and (start is None or start < product(sign, atom.value)):
            start = product(sign, atom.value)
        if term.boolean and (start is None or start < min(sign, 0)):
            start = min(sign, 0)
        values = term.declared_values if term.declared_values and term in self.rooted else None
        while start is not None and (values or term.barred):
            if values:
                at = bisect_left(values, start) if sign > 0 else bisect_right(values, -start) - 1
                start = sign * values[at] if 0 <= at < len(values) else start
            if product(sign, start) not in term.barred:
                break
            start += 1
        return start

    def most(self, slot: Slot) -> int | None:
        """The atoms allow the slot no value above this."""
        term, coef = slot.term, slot.coef
        if term is None:
            return slot.offset
        if slot.ranges is None:
            least = self.least(term, -1 if coef > 0 else 1, None)
            return None if least is None else slot.offset - product(max(coef, -coef), least)
        for lo, hi in slot.ranges:
            first, last = self.least(term, 1, lo), self.least(term, -1, None if hi is None else -hi)
            if first is None or last is None or first <= -last:
                return slot.offset + max(coef, 0)
        return slot.offset

    def _fact(self, choice: Choice) -> Fact:
        if choice.source not in self.sources and not any(
            isinstance(source, Facts) and choice.source in source.implied for source in self.sources
        ):
            raise ValueError(f"a tactic used {choice.source.name}, which the step does not cite")
        return choice.source.fact(choice.kind, choice.numbers)

    def _meets(self, condition: Condition, slots: list[Slot]) -> bool:
        for group in condition:
            if not any(self._is_negative(polynomial, slots) for polynomial in group):
                return False
        return True

    def _is_negative(self, polynomial: Polynomial, slots: list[Slot]) -> bool:
        total = 0
        for factors in polynomial:
            addend = factors[0]
            for index in range(1, len(factors)):
                most = self.most(slots[factors[index]])
                if most is None:
                    return False
                addend = product(addend, most)
            total += addend
        return total < 0

    def _close(self) -> bool:
        if self.cases:
            supposed = self.atoms[self.cases[-1]]
            self.retract()
            self._assume(supposed.negation())
        else:
            self.proved = True
        return True

    def _assume(self, atom: Atom) -> None:
        term, op, value = atom.term, atom.op, atom.value
        self._replaced.append(term.lower)
        self._replaced.append(term.upper)
        if op == NE:
            term.barred.setdefault(value, len(self.atoms))
        if (op == GE or op == EQ) and (term.lower is None or value > term.lower.value):
            term.lower = atom
        if (op == LE or op == EQ) and (term.upper is None or value < term.upper.value):
            term.upper = atom
        self.atoms.append(atom)

    def _undo(self, size: int) -> None:
        while self.rooted and self.rooted[next(reversed(self.rooted))] >= size:
            self.rooted.popitem()
        for at in range(len(self.atoms) - 1, size - 1, -1):
            atom = self.atoms[at]
            atom.term.lower, atom.term.upper = self._replaced[2 * at], self._replaced[2 * at + 1]
            if atom.op == NE and atom.term.barred[atom.value] == at:
                del atom.term.barred[atom.value]
        del self.atoms[size:], self._replaced[2 * size :]
