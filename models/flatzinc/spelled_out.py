"""Builtins of particular solvers that have no record of their own, and are spelled out."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import Final

from ...traces.constraints.base import first_of, listed_values, rows_of
from ...traces.constraints.circuit import as_in_gecode
from ...traces.constraints.count import Count
from ...traces.constraints.diffn import Diffn
from ...traces.errors import InputError
from ...traces.records import Cumulative, Operand
from .logic import (
    TRUE,
    Formula,
    Stated,
    all_of,
    any_of,
    compare,
    iff,
    implies,
    opaque,
    relate,
    true,
)
from .syntax import IntSet

Operands = Sequence[Operand]
Spellings = dict[str, tuple[str, Callable[..., Formula]]]


def element(index: Operand, first: int, array: Operands, result: Operand) -> Formula:
    cases = [
        implies(relate(index, "==", k), relate(result, "==", x)) for k, x in enumerate(array, first)
    ]
    return all_of([*within(index, first, len(array)), *cases])


def within(index: Operand, first: int, count: int) -> list[Formula]:
    return [relate(index, ">=", first), relate(index, "<", first + count)]


def element_in(index: Operand, indices: IntSet, array: Operands, result: Operand) -> Formula:
    return element(index, first_of(indices.ranges, len(array)), array, result)


def _element_2d(
    i: Operand, j: Operand, rows: IntSet, columns: IntSet, cells: Operands, result: Operand
) -> Formula:
    height, width = (sum(hi - lo + 1 for lo, hi in s.ranges) for s in (rows, columns))
    top, left = first_of(rows.ranges, height), first_of(columns.ranges, width)
    cases = [
        any_of([relate(i, "!=", a), relate(j, "!=", b), relate(result, "==", x)])
        for a, row in enumerate(rows_of(cells, height, width), top)
        for b, x in enumerate(row, left)
    ]
    return all_of([*within(i, top, height), *within(j, left, width), *cases])


def _bool_sum(op: str, booleans: Operands, rhs: Operand) -> Formula:
    return compare([*((b,) for b in booleans), (-1, rhs)], op)


def _all_equal(operands: Operands) -> Formula:
    return all_of(relate(x, "==", y) for x, y in pairwise(operands))


def _sort(xs: Operands, ys: Operands) -> Formula:
    """The k-th in order has at least k values up to it, and all the rest from it on."""
    count = one_length(xs, ys)
    ranks: list[Formula] = [relate(a, "<=", b) for a, b in pairwise(ys)]
    for k, y in enumerate(ys):
        for op, least in (("<=", k + 1), (">=", count - k)):
            tally = " ".join(f"(ite ({op} {{{i}}} {{{count}}}) 1 0)" for i in range(count))
            ranks.append(opaque(f"(>= (+ 0 {tally}) {least})", *xs, y))
    return all_of(ranks)


def one_length(*arrays: Operands) -> int:
    if len({len(array) for array in arrays}) > 1:
        raise InputError("its arrays must be equally long")
    return len(arrays[0])


def flow(arcs: Sequence[int], balances: Sequence[int], first: int, flows: Operands) -> Formula:
    """What leaves a node, less what enters it, is its balance."""
    terms: list[list[tuple[Operand, ...]]] = [[] for _ in balances]
    for ends, amount in zip(rows_of(arcs, len(flows), 2), flows, strict=True):
        for sign, node in zip((1, -1), ends, strict=True):
            if not 0 <= node - first < len(balances):
                raise InputError(f"it has no node {node}")
            terms[node - first].append((sign, amount))
    return all_of(compare(own, "==", net) for own, net in zip(terms, balances, strict=True))


def flow_cost(
    arcs: Sequence[int],
    balances: Sequence[int],
    first: int,
    flows: Operands,
    weights: Sequence[int],
    cost: Operand,
) -> Formula:
    one_length(flows, weights)
    total = compare([*zip(weights, flows, strict=True), (-1, cost)], "==")
    return all_of([flow(arcs, balances, first, flows), total])


def _among_seq(xs: Operands, values: tuple[int, ...], width: int, low: int, high: int) -> Formula:
    """Each stretch of that width takes the values from `low` to `high` times."""
    if not 0 < width <= len(xs):
        raise InputError(f"its {len(xs)} variables have no stretch of {width}")
    stretches = [tuple(xs[at : at + width]) for at in range(len(xs) - width + 1)]
    return all_of(
        Stated(count)
        for part in stretches
        for count in (Count("", part, values, ">=", low), Count("", part, values, "<=", high))
    )


def _circuit_cost(costs: Sequence[int], successors: Operands, total: Operand) -> Formula:
    count = len(successors)
    cells = [
        f"(ite (= {{{i}}} {j}) {{{count + i * count + j}}} 0)"
        for i, row in enumerate(rows_of(costs, count, count))
        for j in range(len(row))
    ]
    paid = opaque(
        f"(= {{{count + len(costs)}}} (+ 0 {' '.join(cells)}))", *successors, *costs, total
    )
    return all_of([Stated(as_in_gecode(0, tuple(successors))), paid])


def _circuit_costs(
    costs: Sequence[int], successors: Operands, paid: Operands, total: Operand
) -> Formula:
    count = one_length(successors, paid)
    arcs = zip(successors, rows_of(costs, count, count), paid, strict=True)
    each = [element(successor, 0, row, cost) for successor, row, cost in arcs]
    tour = Stated(as_in_gecode(0, tuple(successors)))
    return all_of([tour, *each, compare([*((cost,) for cost in paid), (-1, total)], "==")])


def _bins(capacity: int, bins: Operands, weights: Sequence[int]) -> Formula:
    """A bin is a time point, and an item a task that lasts for one."""
    ones = (1,) * one_length(bins, weights)
    return Stated(Cumulative("", tuple(bins), ones, tuple(weights), capacity)) if bins else TRUE


def _own_bins(
    capacities: Sequence[int], bins: Operands, indices: IntSet, weights: Sequence[int]
) -> Formula:
    return bins_from(first_of(indices.ranges, len(capacities)), capacities, bins, weights)


def bins_from(
    first: int, capacities: Sequence[int], bins: Operands, weights: Sequence[int]
) -> Formula:
    """A fixed item takes up what a bin lacks of the largest."""
    largest = max(capacities, default=0)
    places = [*bins, *range(first, first + len(capacities))]
    packed = _bins(largest, places, [*weights, *(largest - own for own in capacities)])
    return all_of([packed, *(part for x in bins for part in within(x, first, len(capacities)))])


def _boxes(strict: bool, origins: Operands, sizes: Operands, axes: int) -> Formula:
    if one_length(origins, sizes) == 0:
        return TRUE
    starts, lengths = (rows_of(xs, len(xs) // max(axes, 1), axes) for xs in (origins, sizes))
    if axes == 2:
        (xs, ys), (widths, heights) = zip(*starts, strict=True), zip(*lengths, strict=True)
        return Stated(Diffn("", xs, ys, widths, heights, strict))
    pairs = []
    for i, j in combinations(range(len(starts)), 2):
        sides = [(a, b, k) for a, b in ((i, j), (j, i)) for k in range(axes)]
        ways = [
            compare([(starts[a][k],), (lengths[a][k],), (-1, starts[b][k])], "<=")
            for a, b, k in sides
        ]
        flat = [] if strict else [relate(lengths[a][k], "==", 0) for a, _, k in sides]
        pairs.append(any_of(ways + flat))
    return all_of(pairs)


_OPS: Final = {"eq": "==", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}


def _by_kind(kind: str, one: str) -> Spellings:
    many = one.upper()
    return {
        f"array_var_{kind}_element_nonshifted": (
            f"x{many}{one}",
            lambda i, xs, r: element(i, 1, xs, r),
        ),
        f"gecode_{kind}_element": (f"xn{many}{one}", element),
        f"ortools_array_var_{kind}_element": (f"xs{many}{one}", element_in),
        f"ortools_array_var_{kind}_element2d": (f"xxss{many}{one}", _element_2d),
        f"gecode_{kind}_element2d": (
            f"xx{many}ss{one}",
            lambda i, j, cells, rows, columns, r: _element_2d(i, j, rows, columns, cells, r),
        ),
    }


FORMULAS: Final[Spellings] = {
    **_by_kind("int", "x"),
    **_by_kind("bool", "b"),
    **{f"bool_sum_{name}": ("Bx", partial(_bool_sum, op)) for name, op in _OPS.items()},
    **dict.fromkeys(("all_equal_int", "fzn_all_equal_int"), ("X", _all_equal)),
    **dict.fromkeys(("sort", "fzn_sort"), ("XX", _sort)),
    "bool_left_imp": ("bbb", lambda a, b, r: iff(true(r), relate(a, ">=", b))),
    "bool_right_imp": ("bbb", lambda a, b, r: iff(true(r), relate(a, "<=", b))),
    "ortools_network_flow": ("NNnX", flow),
    "ortools_network_flow_cost": ("NNnXNx", flow_cost),
}
# These hold whole records, and so have no `_reif` and no `_imp`.
COMPOUNDS: Final[Spellings] = {
    "gecode_among_seq_int": (
        "Xsnnn",
        lambda xs, s, *ns: _among_seq(xs, listed_values(s.ranges), *ns),
    ),
    "gecode_among_seq_bool": ("Bcnnn", lambda xs, value, *ns: _among_seq(xs, (value,), *ns)),
    "gecode_circuit_cost": ("NXx", _circuit_cost),
    "gecode_circuit_cost_array": ("NXXx", _circuit_costs),
    **dict.fromkeys(("fzn_bin_packing", "ortools_bin_packing"), ("nXN", _bins)),
    "ortools_bin_packing_capa": ("NXsN", _own_bins),
    "huub_diffn_k_int": ("XXn", partial(_boxes, True)),
    "huub_diffn_nonstrict_k_int": ("XXn", partial(_boxes, False)),
    "huub_diffn_k_nonstrict_int": ("XXn", partial(_boxes, False)),  # for stored files
}
