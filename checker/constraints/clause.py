"""`clause`: one of the literals is true. A nogood is cited as one."""

from typing import Final

from ...traces.literals import parse_literal
from ...traces.records import Clause, Constraint
from ..kernel.terms import Atom, Terms
from .facts import Fact, Source, some_slot
from .formulas import Formulas, any_of
from .slots import truth
from .values import Values, holds


def formula(clause: Clause, formulas: Formulas) -> str:
    return any_of([formulas.literal(parse_literal(text)) for text in clause.lits])


def violation(clause: Clause, values: Values) -> str | None:
    satisfied = any(holds(parse_literal(text), values) for text in clause.lits)
    return None if satisfied else "none of its literals is true"


def outline(clause: Clause) -> object:
    return frozenset([parse_literal(text).canonical() for text in clause.lits])


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        return [some_slot([truth(self.terms.atom(text)) for text in self.record.lits])]


class Nogood(Source):
    """Its `atoms` cannot all be true."""

    def __init__(self, name: str, atoms: list[Atom], terms: Terms) -> None:
        super().__init__(name, formula, terms)
        self.atoms: Final = atoms

    def constraint(self) -> Constraint:
        return Clause(self.record, tuple([str(atom.negation().literal()) for atom in self.atoms]))

    def state_basics(self) -> list[Fact]:
        return [some_slot([truth(atom.negation()) for atom in self.atoms])]
