"""A constraint that lcgcheck does not have, and a propagator for it."""

from itertools import combinations, permutations

from lcgcheck.solver import Arguments, State, constraint, propagator


@constraint
def spread(xs: list[str], most: int) -> str:
    """No two values are more than `most` apart."""
    pairs = [f"(<= (abs (- {x} {y})) {most})" for x, y in combinations(xs, 2)]
    return f"(and true {' '.join(pairs)})"


@propagator(spread, replaces=True)
def keep_together(c: Arguments, state: State) -> None:
    if c.most < 0 and len(c.xs) > 1:
        state.fail([])
    for x, y in permutations(c.xs, 2):
        state.prune(x <= y.ub + c.most, [y <= y.ub])
        state.prune(x >= y.lb - c.most, [y >= y.lb])
