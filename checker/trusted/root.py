"""The facts and the root literals as premises of a query, for --assume-root."""

from itertools import pairwise
from typing import Final

from ...traces.limits import UNBOUNDED
from ...traces.literals import Literal
from ...traces.records import Clause
from .query import Query
from .terms import Terms

_WIDEST_LISTED_GAP: Final = 64  # hints understand single holes, and a wide gap needs a clause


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
