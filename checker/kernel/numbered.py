"""Literals of a log that have a number and no meaning.

Lines with them hold if, in each solution, the literals have some values that make all those lines
true. There are two ways to show that for one literal: give it a meaning, or resolve it away.
"""

from typing import Final

from ..constraints.facts import require
from .log import NUMBERED, LogKernel, Step
from .terms import EQ, GE, LE, NE, Atom, Term


class Numbered:
    def __init__(self, kernel: LogKernel) -> None:
        self._kernel: Final = kernel
        self._meanings: Final[dict[Term, Atom]] = {}  # of `term >= 1`
        self._eliminated: Final[set[Term]] = set()

    def meaning(self, term: Term) -> Atom | None:
        return self._meanings.get(term)

    def define(self, literal: Atom, meaning: Atom) -> None:
        """Any meaning will do, since the lines must then be confirmed with it."""
        term = literal.term
        is_new = term not in self._meanings and term not in self._eliminated
        require(is_new and term.index == NUMBERED != meaning.term.index, "it cannot be defined")
        self._meanings[term] = meaning if literal.op == GE else meaning.negation()

    def substitute(self, step: Step) -> None:
        """Put each meaning that is known in the place of its literal."""
        step.atoms = [self._meant(atom) for atom in step.atoms]
        step.lit = None if step.lit is None else self._meant(step.lit)
        step.has_meaning = all(atom.term.index != NUMBERED for atom in step.atoms)

    def _meant(self, atom: Atom) -> Atom:
        meaning = self._meanings.get(atom.term) if atom.term.index == NUMBERED else None
        return atom if meaning is None else meaning if atom.op == GE else meaning.negation()

    def eliminate(self, term: Term, occurrences: "Occurrences") -> list[tuple[Step, Step, Step]]:
        """Replace its steps by all their resolvents on it (Davis and Putnam). Returns each
        resolvent with its two parents."""
        kernel = self._kernel
        require(term not in self._meanings, "a literal with a meaning cannot be resolved away")
        kernel.is_closed = True
        self._eliminated.add(term)
        true, false = occurrences.take(term)
        resolvents = []
        for one in true:
            for other in false:
                atoms = simplified([a for a in one.atoms + other.atoms if a.term is not term])
                if atoms is not None:
                    later = one if one.stage.number > other.stage.number else other
                    resolvent = Step(atoms, None, later.stage, None)
                    resolvent.is_numbered = True
                    occurrences.add(resolvent)
                    resolvents.append((resolvent, one, other))
        return resolvents


class Occurrences:
    """The kernel's open steps, by the numbered literals that they have."""

    def __init__(self, kernel: LogKernel) -> None:
        self._open: Final = kernel.open
        self.of: Final[dict[Term, tuple[dict[Step, None], dict[Step, None]]]] = {}  # true, false
        for step in list(kernel.open):
            self.add(step)

    def add(self, step: Step) -> None:
        self._open[step] = None
        for atom in step.atoms:
            if atom.term.index == NUMBERED:
                self.of.setdefault(atom.term, ({}, {}))[atom.op != GE][step] = None

    def take(self, term: Term) -> tuple[list[Step], list[Step]]:
        """Those with it true and those with it false; one with both holds by itself."""
        true, false = self.of.pop(term)
        for step in [*true, *false]:
            self._open.pop(step, None)
            for atom in step.atoms:
                for side in self.of.get(atom.term, ()):
                    side.pop(step, None)
        return [x for x in true if x not in false], [x for x in false if x not in true]


def simplified(atoms: list[Atom]) -> list[Atom] | None:
    """With only the tightest bounds of each term. None if two of them contradict each other."""
    lower: dict[Term, Atom] = {}
    upper: dict[Term, Atom] = {}
    for atom in atoms:
        term = atom.term
        if atom.op in (GE, EQ) and (term not in lower or atom.value > lower[term].value):
            lower[term] = atom
        if atom.op in (LE, EQ) and (term not in upper or atom.value < upper[term].value):
            upper[term] = atom
    if any(term in upper and atom.value > upper[term].value for term, atom in lower.items()):
        return None
    holes = [atom for atom in atoms if atom.op == NE]
    return list(dict.fromkeys([*lower.values(), *upper.values(), *holes]))
