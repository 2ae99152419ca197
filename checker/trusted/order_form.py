"""A normal form for an explanation that follows from bounds and crowd lemmas alone.

Such a query only compares single variables with numbers. So all that matters is the order of the
numbers that each variable is compared with, and each can be replaced by its rank. `unsat` for the
form is `unsat` for the explanation; any other answer says nothing.
"""

from typing import Final

from ...traces.literals import Literal
from ...traces.records import Clause
from .lemmas import Crowd, crowded_starts
from .query import Query
from .resource import Resource
from .terms import GE, LE, Atom

Form = tuple[int, ...]
"""A number for each variable, with two digits for each range that it has: its bounds, and then its
range in each lemma. A digit is the rank of a range's first value, or of the first beyond it, or 0.
"""

MAX_LEMMAS: Final = 2
_DIGITS: Final = 2 + 2 * MAX_LEMMAS
_BASE: Final = _DIGITS + 1


def form_of(resource: Resource, lemmas: list[Crowd], atoms: list[Atom]) -> Form | None:
    """Leaving out an atom or a lemma only weakens the query."""
    cuts: dict[str, list[int | None]] = {}
    for index, lemma in enumerate(lemmas[:MAX_LEMMAS]):
        for task, earliest, latest in crowded_starts(lemma, resource):
            if not isinstance(task.start, str):
                return None
            own = cuts.setdefault(task.start, [None] * _DIGITS)
            if own[2 * index + 2] is not None:  # one variable starts two tasks
                return None
            own[2 * index + 2], own[2 * index + 3] = earliest, latest + 1
    for atom in atoms:
        known = cuts.get(atom.term.x) if atom.term.y is None else None
        if known is not None and atom.op == GE:
            known[0] = atom.value
        elif known is not None and atom.op == LE:
            known[1] = atom.value + 1
    return tuple(sorted([_ranked(own) for own in cuts.values()]))


def _ranked(cuts: list[int | None]) -> int:
    number = 0
    for cut in cuts:
        rank = 0
        if cut is not None:
            for other in cuts:
                if other is not None and other <= cut:
                    rank += 1
        number = number * _BASE + rank
    return number


def query_of_form(form: Form) -> Query:
    literals: list[Literal] = []
    escapes: list[list[str]] = [[] for _ in range(MAX_LEMMAS)]
    for index, number in enumerate(form):
        x = f"v{index}"
        ranks = [number // _BASE**place % _BASE for place in range(_DIGITS - 1, -1, -1)]
        literals += [Literal(x, None, ">=", ranks[0])] if ranks[0] else []
        literals += [Literal(x, None, "<=", ranks[1] - 1)] if ranks[1] else []
        for lemma, clause in enumerate(escapes):
            if first := ranks[2 * lemma + 2]:
                clause += [f"{x}<={first - 1}", f"{x}>={ranks[2 * lemma + 3]}"]
    return Query(tuple([Clause("", tuple(lits)) for lits in escapes if lits]), tuple(literals))
