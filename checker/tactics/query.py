"""A goal that stands by itself, outside any trace: for repairs, audits and tests."""

from itertools import pairwise
from typing import Final, NamedTuple

from ...traces.limits import UNBOUNDED
from ...traces.literals import Literal
from ...traces.records import Clause, Constraint, Var
from ..constraints import source_of
from ..constraints.arithmetic import Arithmetic
from ..kernel.goal import Goal
from ..kernel.terms import Terms
from .conditions import shared_theorems
from .prover import Tactics

_WIDEST_LISTED_GAP: Final = 64  # a wider one is stated as a clause


class Outcome(NamedTuple):
    """Valid, refuted by a witness, or neither: undecided."""

    valid: bool
    witness: dict[str, int] | None


class Query(NamedTuple):
    """Can all of these hold at once, over the integers? An explanation is valid if they cannot.

    The literals are the reason and the negation of the conclusion. `booleans` names those of the
    query's variables that are 0 or 1; no other domain is assumed.
    """

    constraints: tuple[Constraint, ...]
    literals: tuple[Literal, ...]
    booleans: frozenset[str] = frozenset()

    def names(self) -> list[str]:
        names = [name for literal in self.literals for name in literal.names]
        names += [name for constraint in self.constraints for name in constraint.names()]
        return list(dict.fromkeys(names))

    def decide(self, timeout: float) -> Outcome:
        terms = Terms({x: Var(x, 0, 0, boolean=x in self.booleans) for x in self.names()})
        goal = Goal(terms, shared_theorems(), timeout)
        sources = [*[source_of(c, terms) for c in self.constraints], Arithmetic(terms)]
        tactics = Tactics(goal, False)
        valid = goal.decide(sources, [terms.atom_of(x) for x in self.literals], -1, tactics)
        return Outcome(valid, tactics.witness)


def with_root(query: Query, names: list[str], terms: Terms, root_size: int) -> Query:
    """The query, with all that is known at the root about these variables and their differences."""
    inside = set(names)
    known = [terms.variables[name] for name in names]
    known += [term for pair, term in terms.differences.items() if inside.issuperset(pair)]
    literals: list[Literal] = []
    gaps: list[Clause] = []
    for term in known:
        x, y = term.x, term.y
        lo, hi = term.bounds_before(root_size)
        if lo > -UNBOUNDED:
            literals.append(Literal(x, y, ">=", lo))
        if hi < UNBOUNDED:
            literals.append(Literal(x, y, "<=", hi))
        holes = [value for value, position in term.holes.items() if position < root_size]
        for below, above in pairwise(term.declared_values or ()):
            if above - below > _WIDEST_LISTED_GAP:
                gaps.append(Clause("gap", (f"{x}<={below}", f"{x}>={above}")))
            else:
                holes += range(below + 1, above)
        literals += [Literal(x, y, "!=", value) for value in holes if lo < value < hi]
    return Query((*query.constraints, *gaps), (*literals, *query.literals), query.booleans)
