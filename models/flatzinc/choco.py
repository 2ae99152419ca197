"""The builtins of Choco's library that are not one record.

Where that library drops an index set or a shape, they are read as Choco's parser reads them:
positions count from 1, and a matrix is square.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import isqrt
from typing import Final

from ...traces.constraints.all_different import AllDifferent
from ...traces.constraints.base import rows_of
from ...traces.constraints.count import Count
from ...traces.constraints.lex_less import LexLess
from ...traces.constraints.lex_lesseq import LexLessEq
from ...traces.constraints.table import Table
from ...traces.errors import InputError
from ...traces.records import Operand
from .logic import TRUE, Formula, Stated, all_of, any_of, compare, negation, relate, true
from .spelled_out import (
    Operands,
    Spellings,
    bins_from,
    element,
    flow,
    flow_cost,
    one_length,
    within,
)


def _same(x: Operand, y: Operand) -> Formula:
    """Equality as literals, which can stand in a clause. Two variables need two differences."""
    if isinstance(x, int) or isinstance(y, int):
        return relate(x, "==", y)
    return all_of([relate(x, "<=", y), relate(x, ">=", y)])


def _if_then_else(conditions: Operands, values: Operands, result: Operand) -> Formula:
    """The first condition that is true selects the result. If none is true, the result is free."""
    one_length(conditions, values)
    holds = [true(condition) for condition in conditions]
    return all_of(
        any_of([*holds[:k], negation(holds[k]), _same(result, value)])
        for k, value in enumerate(values)
    )


def _knapsack(
    weights: Sequence[int],
    profits: Sequence[int],
    amounts: Operands,
    weight: Operand,
    profit: Operand,
) -> Formula:
    one_length(weights, profits, amounts)
    totals = [
        compare([*zip(coefs, amounts, strict=True), (-1, total)], "==")
        for coefs, total in ((weights, weight), (profits, profit))
    ]
    return all_of([*totals, *(relate(x, ">=", 0) for x in (*amounts, weight, profit))])


def _distribute(counts: Operands, values: Operands, xs: Operands) -> Formula:
    one_length(counts, values)
    return all_of(
        Stated(Count("", tuple(xs), (value,), "==", count))
        for value, count in zip(values, counts, strict=True)
    )


def _element_2d(
    i: Operand,
    top: int,
    j: Operand,
    left: int,
    cells: Operands,
    height: int,
    width: int,
    result: Operand,
) -> Formula:
    """A matrix of constants becomes one table of (row, column, value)."""
    entries = [
        (a, b, cell)
        for a, row in enumerate(rows_of(cells, height, width), top)
        for b, cell in enumerate(row, left)
    ]
    constants = tuple((a, b, cell) for a, b, cell in entries if isinstance(cell, int))
    if len(constants) == len(entries):
        return Stated(Table("", (i, j, result), constants))
    cases = [
        any_of([relate(i, "!=", a), relate(j, "!=", b), _same(result, cell)])
        for a, b, cell in entries
    ]
    return all_of([*within(i, top, height), *within(j, left, width), *cases])


def _lex2(cells: Operands, strict: int) -> Formula:
    """The rows are in lexicographic order, and so are the columns, as in MiniZinc's `lex2`."""
    if not cells:
        return TRUE
    side = isqrt(len(cells))
    if side * side != len(cells):
        raise InputError(f"it gives no shape, and its {len(cells)} values make no square")
    rows = rows_of(cells, side, side)
    columns = tuple(zip(*rows, strict=True))
    order = LexLess if strict else LexLessEq
    return all_of(Stated(order("", *pair)) for pair in (*pairwise(rows), *pairwise(columns)))


def _keysort(unsorted: Operands, origins: Operands, ordered: Operands, keys: int) -> Formula:
    """Row k of `ordered` is row `origins[k]` of `unsorted`. The rows are sorted by their first
    `keys` values, and ties by their origins (stable_keysort, of Beldiceanu and others)."""
    count = len(origins)
    width = one_length(unsorted, ordered) // max(count, 1)
    before, after = (rows_of(cells, count, width) for cells in (unsorted, ordered))
    if not 0 <= keys <= width:
        raise InputError(f"its rows of {width} have no {keys} keys")
    columns = list(zip(*before, strict=True))
    moved = [
        element(origin, 1, column, cell)
        for origin, row in zip(origins, after, strict=True)
        for column, cell in zip(columns, row, strict=True)
    ]
    ranks = [(*row[:keys], origin) for origin, row in zip(origins, after, strict=True)]
    rising = [Stated(LexLess("", *pair)) for pair in pairwise(ranks)]
    return all_of([Stated(AllDifferent("", tuple(origins))), *moved, *rising])


FORMULAS: Final[Spellings] = {
    "fzn_if_then_else_int": ("BNx", _if_then_else),
    "fzn_if_then_else_bool": ("BCb", _if_then_else),
    "fzn_if_then_else_var_int": ("BXx", _if_then_else),
    "fzn_if_then_else_var_bool": ("BBb", _if_then_else),
    "fzn_knapsack": ("NNXxx", _knapsack),
    "choco_fzn_network_flow": ("NNX", lambda arcs, balances, xs: flow(arcs, balances, 1, xs)),
    "choco_fzn_network_flow_cost": (
        "NNNXx",
        lambda arcs, balances, weights, xs, cost: flow_cost(arcs, balances, 1, xs, weights, cost),
    ),
}
# These hold whole records, and so have no `_reif` and no `_imp`.
COMPOUNDS: Final[Spellings] = {
    "choco_array_int_element2d_nonshifted": ("xnxnXnnx", _element_2d),
    "choco_array_var_int_element2d_nonshifted": ("xnxnXnnx", _element_2d),
    "choco_array_bool_element2d_nonshifted": ("xnxnCnnb", _element_2d),
    "choco_array_var_bool_element2d_nonshifted": ("xnxnBnnb", _element_2d),
    "choco_fzn_lex2": ("Xc", _lex2),
    "choco_stable_keysort": ("XXXn", _keysort),
    "fzn_bin_packing_capa": (
        "NXN",
        lambda sizes, bins, weights: bins_from(1, sizes, bins, weights),
    ),
    "fzn_distribute": ("XXX", _distribute),
}
