"""Tiny models, and steps on them that are only just true or only just false, by brute force."""

from functools import cache, reduce
from itertools import product
from operator import and_

from hypothesis import strategies as st

from lcgcheck.checker.constraints import violation
from lcgcheck.fuzz.oracles.evaluation import is_true, satisfies
from lcgcheck.fuzz.strategies.constraints import draws_of
from lcgcheck.traces.constraints import TYPES
from lcgcheck.traces.literals import Literal
from lcgcheck.traces.records import Var

LOW, HIGH = -1, 4
OVER = [*(Var(f"v{k}", LOW, HIGH) for k in range(4)), Var("b", boolean=True)]
DECLARED = {var.name: var for var in OVER}
NAMES = [var.name for var in OVER]
POINTS = [
    dict(zip(NAMES, point, strict=True)) for point in product(*[range(LOW, HIGH + 1)] * 4, range(2))
]


def constraints(kind, name="c"):
    return draws_of(kind, wider=True)(OVER, name)


@st.composite
def cited(draw):
    """Mostly one constraint, and at times up to three."""
    count = draw(st.sampled_from([1, 1, 1, 2, 2, 3]))
    return [draw(constraints(draw(st.sampled_from(TYPES)), f"c{k}")) for k in range(count)]


def holds(constraint, values):
    """By the fuzzer's own statement of the constraint, where it has one."""
    try:
        return satisfies(constraint, values)
    except NotImplementedError:
        return violation(constraint, values) is None


def solutions(constraints):
    """A set of points is a number, with a bit for each."""
    return sum(1 << k for k, p in enumerate(POINTS) if all(holds(c, p) for c in constraints))


@cache
def points_of(literal):
    return sum(1 << k for k, point in enumerate(POINTS) if is_true(str(literal), point))


def survivors(points, literals):
    return reduce(and_, map(points_of, literals), points)


def near_the_boundary(points, random):
    """Lists of literals without end. Each walk loosens them while no point survives, and yields
    every try. All but a few bound every variable, so that brute force has the whole truth."""
    while True:
        centre = random.choice(POINTS)
        literals = [Literal(x, None, op, centre[x]) for x in NAMES[:4] for op in (">=", "<=")]
        literals += [Literal("b", None, "==", centre["b"])] * random.randrange(2)
        for _ in range(random.choice([0, 0, 1, 2, 4])):
            x, y = random.sample(NAMES, 2)
            edge = Literal(x, y, random.choice([">=", "<="]), centre[x] - centre[y])
            literals.append(
                random.choice([edge, Literal(x, None, "!=", random.randint(LOW, HIGH))])
            )
        yield literals
        for _ in range(0 if survivors(points, literals) else 30):
            looser = _loosened(literals, random)
            if survivors(points, looser):
                yield from (literals, looser)
            else:
                literals = looser
        yield random.sample(literals, random.randint(0, len(literals)))


def _loosened(literals, random):
    at = random.randrange(len(literals))
    x, y, op, value = literals[at]
    value += {">=": -1, "<=": 1}.get(op, 0)
    if y is None and op in (">=", "<="):
        value = min(max(value, LOW), HIGH)
    kept = [] if op in ("==", "!=") else [Literal(x, y, op, value)]
    return [*literals[:at], *kept, *literals[at + 1 :]]
