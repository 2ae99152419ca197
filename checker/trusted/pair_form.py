"""A normal form for the commonest explanation: two bounds, and what is known of their difference.

The atoms are `x>=a`, `y<=b` and perhaps one on `x-y`; one constraint may be cited. Of that
constraint only what it says about `x-y` is kept, which weakens it. Then x is renamed and moved by
a, and y by b, which changes no answer. So `unsat` for the form is `unsat` for the explanation;
any other answer says nothing.
"""

from typing import Final

from ...traces.literals import Literal
from ...traces.records import Clause, Constraint, Disjunctive, Linear
from .query import Query
from .terms import GE, LE, Atom, Term, Terms

Pair = tuple[int | None, int | None, int | None, int | None]
"""Beside `x>=0` and `y<=0`: x-y is at least the first and at most the second, and it is at most
the third or at least the fourth. None leaves a part out.
"""

_LARGE: Final = 1 << 60  # sums of larger numbers might pass the limit on a literal's digits


class Separation:
    """What one constraint says about the difference of two of its variables."""

    def __init__(self, constraint: Constraint, terms: Terms) -> None:
        self.durations: Final[dict[Term, int]] = {}  # of tasks that may not overlap
        self.plus: Term | None = None  # `plus - minus <= most`
        self.minus: Term | None = None
        self.most = 0
        if isinstance(constraint, Disjunctive):
            for start, p in zip(constraint.starts, constraint.durations, strict=True):
                if isinstance(start, str) and isinstance(p, int) and 0 < p < _LARGE:
                    self.durations[terms.variable(start)] = p
        elif isinstance(constraint, Linear) and _is_difference(constraint):
            first, second = [terms.variable(str(x)) for x in constraint.vars]
            self.plus, self.minus = (first, second) if constraint.coefs[0] == 1 else (second, first)
            self.most = constraint.rhs


def _is_difference(linear: Linear) -> bool:
    plain = linear.guard is None and linear.op == "<=" and sorted(linear.coefs) == [-1, 1]
    return plain and abs(linear.rhs) < _LARGE and all(isinstance(x, str) for x in linear.vars)


def pair_of(separation: Separation | None, atoms: list[Atom]) -> Pair | None:
    """The form of an explanation, if it has one. Leaving an atom out would only weaken it."""
    lower: Atom | None = None
    upper: Atom | None = None
    edge: Atom | None = None
    for atom in atoms:
        if atom.term.y is not None:
            edge = atom
        elif atom.op == GE:
            lower = atom
        elif atom.op == LE:
            upper = atom
    if len(atoms) > 3 or lower is None or upper is None or lower.term is upper.term:
        return None
    x, y, shift = lower.term, upper.term, lower.value - upper.value
    if not -_LARGE < shift < _LARGE:
        return None
    least: int | None = None
    most: int | None = None
    if edge is not None:
        forward = edge.term.x == x.x and edge.term.y == y.x
        if not forward and not (edge.term.x == y.x and edge.term.y == x.x):
            return None
        value = (edge.value if forward else -edge.value) - shift
        if (edge.op == GE) == forward:
            least = value
        else:
            most = value
    if separation is None:
        return least, most, None, None
    if separation.plus is x and separation.minus is y:
        return least, most, separation.most - shift, None
    p, q = separation.durations.get(x), separation.durations.get(y)
    return None if p is None or q is None else (least, most, -p - shift, q - shift)


def query_of(pair: Pair) -> Query:
    least, most, below, above = pair
    literals = [Literal("x", None, ">=", 0), Literal("y", None, "<=", 0)]
    literals += [] if least is None else [Literal("x", "y", ">=", least)]
    literals += [] if most is None else [Literal("x", "y", "<=", most)]
    sides = [] if below is None else [f"x-y<={below}"]
    sides += [] if above is None else [f"x-y>={above}"]
    return Query((Clause("apart", tuple(sides)),) if sides else (), tuple(literals))
