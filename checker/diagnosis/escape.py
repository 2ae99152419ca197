"""Values that satisfy a nogood and all its premises, and so show that it does not follow."""

from typing import Final

from pysat.solvers import Minisat22

from ...traces.limits import UNBOUNDED
from ..kernel.nogoods import Encoding, solve_within
from ..kernel.terms import Atom

_SECONDS: Final = 10.0


def escape_from(
    nogood: list[Atom], clauses: list[list[Atom]], root_size: int
) -> dict[str, int] | None:
    """A value for each term, the nogood's first. As in rule 3, a difference stands alone."""
    encoding = Encoding()
    stated = [[encoding.literal(atom)] for atom in nogood]
    stated += [[-encoding.literal(atom) for atom in clause] for clause in clauses]
    encoding.relate(root_size)
    with Minisat22(bootstrap_with=stated + encoding.clauses) as solver:
        if not solve_within(solver, [], _SECONDS):
            return None
        true = set(solver.get_model() or ())
    values = {}
    for term, thresholds in encoding.ladders.items():
        lo, hi = term.bounds_before(root_size)
        lo = max([lo, *(value for value, reached in thresholds.items() if reached in true)])
        hi = min([hi, *(value - 1 for value, reached in thresholds.items() if reached not in true)])
        lo, hi = term.past_holes(lo, hi, root_size)
        values[term.x if term.y is None else f"{term.x}-{term.y}"] = lo if lo > -UNBOUNDED else hi
    return values
