"""When two explanations are provably the same query, so that z3 need see only one of them."""

from typing import Final

from ...traces.records import AllDifferent, Clause, Constraint, Cumulative, Disjunctive, Linear
from .pair_form import Separation
from .resource import Resource, has_fixed_sizes
from .terms import CODE_STEP, Atom, Terms


class Source:
    """What `by` can cite: a constraint of the model, or a nogood."""

    def __init__(self, name: str, constraint: Constraint | None, atoms: list[Atom] | None) -> None:
        self.name: Final = name
        self.constraint: Final = constraint
        self.atoms: Final = atoms  # for a nogood or a clause: these cannot all be true
        self.shifts = False
        self.separation: Separation | None = None
        self.resource: Resource | None = None

    def content(self) -> object:
        """Equal only for sources that mean the same. Only a nogood's id can be used again."""
        if self.atoms is None:
            return self.name
        return tuple([atom.code for atom in self.atoms])

    def as_constraint(self) -> Constraint:
        if self.constraint is not None:
            return self.constraint
        assert self.atoms is not None
        return Clause(self.name, tuple([str(atom.negation().literal()) for atom in self.atoms]))


def constraint_source(constraint: Constraint, terms: Terms) -> Source:
    atoms = None
    if isinstance(constraint, Clause):
        atoms = [terms.atom(text).negation() for text in constraint.lits]
    source = Source(constraint.id, constraint, atoms)
    has_boolean = any(terms.variables[name].boolean for name in constraint.names())
    source.shifts = not has_boolean and _survives_shift(constraint)
    source.separation = Separation(constraint, terms)
    if isinstance(constraint, (Disjunctive, Cumulative)) and has_fixed_sizes(constraint):
        source.resource = Resource(constraint)
    return source


def _survives_shift(constraint: Constraint) -> bool:
    """Whether adding one constant to all its variables turns its solutions into its solutions."""
    if isinstance(constraint, Linear):
        products = zip(constraint.coefs, constraint.vars, strict=True)
        return constraint.guard is None and sum([c for c, x in products if isinstance(x, str)]) == 0
    if isinstance(constraint, AllDifferent):
        return all(isinstance(x, str) for x in constraint.vars)
    if isinstance(constraint, (Disjunctive, Cumulative)):
        variables = [x for x in constraint.operands() if isinstance(x, str)]
        return variables == list(constraint.starts)  # every start is one, and nothing else is
    return False


def shift_of(sources: list[Source], atoms: list[Atom]) -> int:
    """The constant to take from every variable, so that the first bound is 0; 0 if not allowed."""
    for source in sources:
        if not source.shifts:
            return 0
    first: Atom | None = None
    for atom in atoms:
        if atom.term.boolean:
            return 0
        if first is None and atom.term.y is None:
            first = atom
    return 0 if first is None else first.value


def key_of(sources: list[Source], atoms: list[Atom], shift: int) -> tuple[object, ...]:
    """The whole content of the shifted query. A shift leaves differences as they are."""
    key: list[object] = [source.content() for source in sources]  # no content is an integer
    step = shift * CODE_STEP
    for atom in atoms:
        key.append(atom.code - step if atom.term.y is None else atom.code)
    return tuple(key)


def unit_rule_size(sources: list[Source], atoms: list[Atom]) -> int:
    """The size of the one cited clause if the atoms negate all its literals, and otherwise -1.

    Such a query is an instance of the unit rule for that size, whatever the literals say.
    """
    if len(sources) != 1:
        return -1
    clause = sources[0].atoms
    if clause is None:
        return -1
    codes = {atom.code for atom in atoms}
    for atom in clause:
        if atom.code not in codes:
            return -1
    return len(clause)
