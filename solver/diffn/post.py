"""From a `diffn` record to the engine. With fixed sizes, a pair is a clause of four edges."""

from itertools import combinations

from ...traces.constraints.diffn import Diffn
from ..engine.lits import negate
from ..engine.problem import Problem
from ..linear.post import inequality, post_any


def post_diffn(problem: Problem, c: Diffn) -> None:
    problem.require_room(len(c.xs) * (len(c.xs) - 1))
    boxes = [
        [(problem.term(x), problem.term(width)), (problem.term(y), problem.term(height))]
        for x, y, width, height in zip(c.xs, c.ys, c.widths, c.heights, strict=True)
    ]
    for a, b in combinations(boxes, 2):
        flat = [] if c.strict else [negate(problem.differs(size, 0)) for _, size in (*a, *b)]
        apart = [
            inequality([(1, start), (1, size), (-1, other)], 0)
            for (start, size), (other, _) in zip((*a, *b), (*b, *a), strict=True)
        ]
        post_any(problem, flat, apart, "diffn", c.id)
