"""The truth value of each type of constraint, as docs/constraints.md defines it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, pairwise, permutations
from typing import Any

from ...traces.errors import InputError
from ...traces.records import Constraint
from ..engine.lits import FALSE, TRUE, negate
from .expressions import Expressions, Number, Sum, total
from .smt import smt_truth

Record = Any  # of one of the types for which a function is listed below


def truth_of(e: Expressions, c: Constraint) -> int:
    if c.type not in _CONDITIONS:
        raise InputError(f"the solver does not know the type {c.type}")
    return e.all_of(_CONDITIONS[c.type](e, c))


def _linear(e: Expressions, c: Record) -> Iterator[int]:
    sum_ = total(x * coef for x, coef in zip(e.each(c.vars), c.coefs, strict=True))
    yield e.implies(TRUE if c.guard is None else e.literal(c.guard), e.compare(sum_, c.op, c.rhs))


def _reified(e: Expressions, c: Record) -> Iterator[int]:
    lit = e.literal(c.lit) if isinstance(c.lit, str) else TRUE if c.lit else FALSE
    yield (e.implies if c.half else e.iff)(lit, truth_of(e, c.constraint))


def _among(e: Expressions, x: Sum, values: Iterable[Number]) -> int:
    return e.any_of(e.eq(x, value) for value in values)


def _within(e: Expressions, xs: list[Sum], first: int, count: int) -> Iterator[int]:
    for x in xs:
        yield from (e.le(first, x), e.le(x, first + count - 1))


def _distinct(e: Expressions, c: Record) -> Iterator[int]:
    for x, y in combinations(e.each(c.vars), 2):
        yield e.implies(e.eq(x, y), _among(e, x, getattr(c, "values", ())))


def _element(e: Expressions, c: Record) -> Iterator[int]:
    index, first = e.of(c.index), getattr(c, "first", 0)
    yield from _within(e, [index], first, len(c.array))
    for place, item in enumerate(e.each(c.array), first):
        yield e.implies(e.eq(index, place), e.eq(e.of(c.result), item))


def _table(e: Expressions, c: Record) -> Iterator[int]:
    yield e.any_of(e.all_of(map(e.eq, e.each(c.vars), row)) for row in c.rows)


def _division(e: Expressions, c: Record) -> Iterator[int]:
    x, y, result = e.each(c.operands())
    yield from (negate(e.eq(y, 0)), e.eq(e.divided(x, y)[c.type == "remainder"], result))


def _extreme(e: Expressions, c: Record) -> Iterator[int]:
    *xs, result = [x * (1 if c.type == "maximum" else -1) for x in e.each(c.operands())]
    yield from (e.le(x, result) for x in xs)
    yield e.any_of(e.le(result, x) for x in xs)


def _leader(e: Expressions, c: Record) -> Iterator[int]:
    xs, index = [x * (1 if c.type == "arg_max" else -1) for x in e.each(c.vars)], e.of(c.index)
    yield from _within(e, [index], c.offset, len(xs))
    for (i, x), (j, y) in permutations(enumerate(xs), 2):
        yield e.implies(e.eq(index, c.offset + i), e.le(y + int(j < i), x))


def _presence(e: Expressions, c: Record) -> list[int]:
    return [e.le(1, x) for x in e.each(getattr(c, "present", ()) or [1] * len(c.starts))]


def _machine(e: Expressions, c: Record) -> Iterator[int]:
    starts, durations, present = e.each(c.starts), e.each(c.durations), _presence(e, c)
    yield from (e.le(0, p) for p in durations)
    if not getattr(c, "strict", True):
        present = [e.all_of([on, e.le(1, p)]) for on, p in zip(present, durations, strict=True)]
    setups = getattr(c, "setups", [[0] * len(starts)] * len(starts))
    for pair in combinations(range(len(starts)), 2):
        orders = [
            e.le(starts[i] + durations[i] + setups[i][j], starts[j]) for i, j in (pair, pair[::-1])
        ]
        yield e.any_of([*orders, *(negate(present[i]) for i in pair)])


def _resource(e: Expressions, c: Record) -> Iterator[int]:
    sizes, capacity = (e.each(c.durations), e.each(c.demands)), e.of(c.capacity)
    tasks = list(zip(e.each(c.starts), *sizes, _presence(e, c), strict=True))
    yield from (e.le(0, size) for size in (*sizes[0], *sizes[1], capacity))
    for now, *_ in tasks:
        running = [(e.all_of([on, e.le(s, now), e.le(now + 1, s + p)]), r) for s, p, r, on in tasks]
        yield e.le(total(e.choose(runs, r, 0) for runs, r in running), capacity)


def _diffn(e: Expressions, c: Record) -> Iterator[int]:
    boxes = zip(*map(e.each, (c.xs, c.widths, c.ys, c.heights)), strict=True)
    for a, b in combinations(boxes, 2):
        flat = [] if c.strict else [e.eq(size, 0) for size in (*a[1::2], *b[1::2])]
        apart = [e.le(u[k] + u[k + 1], v[k]) for u, v in ((a, b), (b, a)) for k in (0, 2)]
        yield e.any_of([*flat, *apart])


def _tour(e: Expressions, c: Record) -> Iterator[int]:
    """From the first node that is on the tour, the successors lead to all the others on it."""
    xs = e.each(c.vars)
    off = [e.eq(x, node) for node, x in enumerate(xs, c.offset)]
    yield from _within(e, xs, c.offset, len(xs))
    yield from _distinct(e, c)
    if c.type == "circuit":
        yield from map(negate, off)
        off = [FALSE] * len(xs)
    at: Number = c.offset
    for node in reversed(range(len(xs))):
        at = e.choose(off[node], at, c.offset + node)
    visits = [total([at])]
    for _ in xs[1:]:
        at = xs[-1]
        for node, x in enumerate(xs[:-1], c.offset):
            at = e.choose(e.eq(visits[-1], node), x, at)
        visits.append(at)
    for node, skipped in enumerate(off, c.offset):
        yield e.any_of([skipped, *(e.eq(at, node) for at in visits)])


def _inverse(e: Expressions, c: Record) -> Iterator[int]:
    xs, ys = e.each(c.xs), e.each(c.ys)
    yield from (*_within(e, xs, c.x_offset, len(ys)), *_within(e, ys, c.y_offset, len(xs)))
    for i, x in enumerate(xs, c.y_offset):
        yield from (e.iff(e.eq(x, j), e.eq(y, i)) for j, y in enumerate(ys, c.x_offset))


def _automaton(e: Expressions, c: Record) -> Iterator[int]:
    at, costs = {c.start: TRUE}, []
    for x in e.each(c.vars):
        ways: dict[int, list[int]] = {}
        for state, there in at.items():
            for symbol, target in enumerate(c.transitions[state - 1]):
                taken = e.all_of([there, e.eq(x, symbol + 1)])
                ways.setdefault(target, []).append(taken)
                if c.type == "cost_regular":
                    costs.append(e.count([taken]) * c.costs[state - 1][symbol])
        at = {state: e.any_of(taken) for state, taken in ways.items() if state}
    yield e.any_of(at.get(state, FALSE) for state in c.accepting)
    if c.type == "cost_regular":
        yield e.eq(total(costs), e.of(c.result))


def _count(e: Expressions, c: Record) -> Iterator[int]:
    found = e.count(_among(e, x, e.each(c.values)) for x in e.each(c.vars))
    yield e.compare(found, c.op, e.of(c.rhs))


def _cardinality(e: Expressions, c: Record) -> Iterator[int]:
    xs = e.each(c.vars)
    yield from (_among(e, x, c.cover) for x in xs if c.closed)
    for value, low, high in zip(c.cover, e.each(c.lows), e.each(c.highs), strict=True):
        found = e.count(e.eq(x, value) for x in xs)
        yield from (e.le(low, found), e.le(found, high))


def _nvalue(e: Expressions, c: Record) -> Iterator[int]:
    xs = e.each(c.vars)
    yield e.eq(e.count(negate(_among(e, x, xs[:i])) for i, x in enumerate(xs)), e.of(c.result))


def _bin_packing(e: Expressions, c: Record) -> Iterator[int]:
    items = list(zip(e.each(c.bins), c.weights, strict=True))
    yield from _within(e, e.each(c.bins), c.offset, len(c.loads))
    for place, load in enumerate(e.each(c.loads), c.offset):
        yield e.eq(total(e.count([e.eq(x, place)]) * weight for x, weight in items), load)


def _lex(e: Expressions, c: Record) -> Iterator[int]:
    rest = TRUE if len(c.xs) + (c.type == "lex_less") <= len(c.ys) else FALSE
    for x, y in reversed(list(zip(e.each(c.xs), e.each(c.ys), strict=False))):
        rest = e.all_of([e.le(x, y), e.implies(e.le(y, x), rest)])
    yield rest


def _value_precede(e: Expressions, c: Record) -> Iterator[int]:
    for earlier, later in pairwise(c.chain):
        seen = FALSE
        for x in e.each(c.vars):
            yield e.implies(e.eq(x, later), seen)
            seen = e.any_of([seen, e.eq(x, earlier)])


def _seq_precede(e: Expressions, c: Record) -> Iterator[int]:
    greatest = e.of(0)
    for x in e.each(c.vars):
        yield e.le(x, greatest + 1)
        greatest = e.choose(e.le(x, greatest), greatest, x)


_CONDITIONS: dict[str, Callable[[Expressions, Any], Iterable[int]]] = {
    "linear": _linear,
    "clause": lambda e, c: [e.any_of(map(e.literal, c.lits))],
    "smt": lambda e, c: [smt_truth(e, c)],
    "reified": _reified,
    "table": _table,
    "times": lambda e, c: [e.eq(e.times(e.of(c.x), e.of(c.y)), e.of(c.result))],
    "absolute": lambda e, c: [e.eq(e.absolute(e.of(c.x)), e.of(c.result))],
    "increasing": lambda e, c: [e.le(x + int(c.strict), y) for x, y in pairwise(e.each(c.vars))],
    "diffn": _diffn,
    "inverse": _inverse,
    "count": _count,
    "global_cardinality": _cardinality,
    "nvalue": _nvalue,
    "bin_packing_load": _bin_packing,
    "value_precede": _value_precede,
    "seq_precede_chain": _seq_precede,
    **dict.fromkeys(("all_different", "all_different_except"), _distinct),
    **dict.fromkeys(("element", "offset_element"), _element),
    **dict.fromkeys(("quotient", "remainder"), _division),
    **dict.fromkeys(("maximum", "minimum"), _extreme),
    **dict.fromkeys(("arg_max", "arg_min"), _leader),
    **dict.fromkeys(("disjunctive", "optional_disjunctive", "setup_disjunctive"), _machine),
    **dict.fromkeys(("cumulative", "optional_cumulative"), _resource),
    **dict.fromkeys(("circuit", "subcircuit"), _tour),
    **dict.fromkeys(("regular", "cost_regular"), _automaton),
    **dict.fromkeys(("lex_less", "lex_lesseq"), _lex),
}
