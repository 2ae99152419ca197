"""What a constraint means, stated once more and as plainly as possible."""

import operator
from collections.abc import Callable, Mapping
from itertools import combinations, pairwise
from types import SimpleNamespace
from typing import Final

from msgspec import structs

from ...traces import Model
from ...traces.constraints.base import operand_fields
from ...traces.constraints.reified import Reified
from ...traces.literals import parse_literal
from ...traces.records import Clause, Constraint, Linear, Smt
from ...traces.smt_terms import parse_formula
from .formulas import evaluated

Values = Mapping[str, int]
Filled = SimpleNamespace  # a constraint's fields, with values in place of variables

_COMPARISONS: Final[dict[str, Callable[[int, int], bool]]] = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "==": operator.eq,
    "!=": operator.ne,
}


def is_solution(model: Model, values: Values) -> bool:
    in_domains = all(
        name in values and any(lo <= values[name] <= hi for lo, hi in var.ranges())
        for name, var in model.variables.items()
    )
    return in_domains and all(satisfies(c, values) for c in model.constraints.values())


def is_true(literal: str, values: Values) -> bool:
    x, y, op, value = parse_literal(literal)
    return _COMPARISONS[op](values[x] - (values[y] if y else 0), value)


def satisfies(c: Constraint, values: Values) -> bool:
    def read(x: str | int) -> int:
        return values[x] if isinstance(x, str) else x

    match c:
        case Linear():
            if c.guard is not None and not is_true(c.guard, values):
                return True
            return _COMPARISONS[c.op](sum(map(operator.mul, c.coefs, map(read, c.vars))), c.rhs)
        case Clause():
            return any(is_true(literal, values) for literal in c.lits)
        case Smt():
            return bool(evaluated(parse_formula(c.formula, tuple(c.vars)), values))
        case Reified():
            lit = is_true(c.lit, values) if isinstance(c.lit, str) else c.lit
            return (c.half and not lit) or lit == satisfies(c.constraint, values)
    if c.type not in _MEANINGS:
        raise NotImplementedError(f"brute force does not know {c.type}")
    fields = structs.asdict(c)
    for name in operand_fields(type(c)):
        given = fields[name]
        fields[name] = list(map(read, given)) if isinstance(given, tuple) else read(given)
    return _MEANINGS[c.type](Filled(**fields))


def _presence(c: Filled) -> list[bool]:
    return [on > 0 for on in getattr(c, "present", None) or [1] * len(c.starts)]


def _machine(c: Filled) -> bool:
    strict, setups = getattr(c, "strict", True), getattr(c, "setups", None)
    apart = [i for i, on in enumerate(_presence(c)) if on and (strict or c.durations[i])]

    def precedes(i: int, j: int) -> bool:
        return bool(c.starts[i] + c.durations[i] + (setups[i][j] if setups else 0) <= c.starts[j])

    pairs = combinations(apart, 2)
    return all(p >= 0 for p in c.durations) and all(
        precedes(i, j) or precedes(j, i) for i, j in pairs
    )


def _resource(c: Filled) -> bool:
    uses = list(zip(c.starts, c.durations, c.demands, _presence(c), strict=True))
    return min([c.capacity, *c.durations, *c.demands]) >= 0 and all(
        sum(r for s, p, r, on in uses if on and s <= now < s + p) <= c.capacity for now in c.starts
    )


def _diffn(c: Filled) -> bool:
    boxes = zip(c.xs, c.ys, c.widths, c.heights, strict=True)
    solid = [(x, y, x + w, y + h) for x, y, w, h in boxes if c.strict or (w and h)]
    return all(
        a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
        for a, b in combinations(solid, 2)
    )


def _tour(c: Filled, *, whole: bool) -> bool:
    successors = dict(enumerate(c.vars, c.offset))
    if sorted(c.vars) != list(successors):
        return False
    on = [node for node, successor in successors.items() if node != successor]
    visited = on[:1]
    for _ in on[1:]:
        visited.append(successors[visited[-1]])
    return sorted(visited) == (list(successors) if whole else on)


def _inverse(c: Filled) -> bool:
    forth = set(enumerate(c.xs, c.y_offset))
    return forth == {(i, j) for j, i in enumerate(c.ys, c.x_offset)}


def _automaton(c: Filled) -> bool:
    state, cost = c.start, 0
    for symbol in c.vars:
        if state == 0 or not 1 <= symbol <= len(c.transitions[0]):
            return False
        cost += c.costs[state - 1][symbol - 1] if hasattr(c, "costs") else 0
        state = c.transitions[state - 1][symbol - 1]
    return state in c.accepting and cost == getattr(c, "result", 0)


def _cardinality(c: Filled) -> bool:
    limits = zip(c.cover, c.lows, c.highs, strict=True)
    counts_fit = all(low <= c.vars.count(value) <= high for value, low, high in limits)
    return counts_fit and (not c.closed or set(c.vars) <= set(c.cover))


def _bin_packing(c: Filled) -> bool:
    bins, items = (
        range(c.offset, c.offset + len(c.loads)),
        list(zip(c.bins, c.weights, strict=True)),
    )
    loads = [sum(weight for at, weight in items if at == place) for place in bins]
    return all(at in bins for at in c.bins) and loads == c.loads


def _quotient(c: Filled) -> int:
    return int(abs(c.x) // abs(c.y) * (1 if (c.x < 0) == (c.y < 0) else -1))


def _leads(c: Filled, best: Callable[[list[int]], int]) -> bool:
    return bool(c.vars) and c.index - c.offset == c.vars.index(best(c.vars))


_MEANINGS: Final[dict[str, Callable[[Filled], bool]]] = {
    "all_different": lambda c: len(set(c.vars)) == len(c.vars),
    "all_different_except": lambda c: all(c.vars.count(x) == 1 or x in c.values for x in c.vars),
    **dict.fromkeys(("disjunctive", "optional_disjunctive", "setup_disjunctive"), _machine),
    **dict.fromkeys(("cumulative", "optional_cumulative"), _resource),
    "diffn": _diffn,
    "element": lambda c: (c.index, c.result) in enumerate(c.array),
    "offset_element": lambda c: (c.index, c.result) in enumerate(c.array, c.first),
    "table": lambda c: any(c.vars == list(row) for row in c.rows),
    "times": lambda c: c.x * c.y == c.result,
    "quotient": lambda c: c.y != 0 and _quotient(c) == c.result,
    "remainder": lambda c: c.y != 0 and c.x - c.y * _quotient(c) == c.result,
    "absolute": lambda c: abs(c.x) == c.result,
    "maximum": lambda c: sorted(c.vars)[-1:] == [c.result],
    "minimum": lambda c: sorted(c.vars)[:1] == [c.result],
    "arg_max": lambda c: _leads(c, max),
    "arg_min": lambda c: _leads(c, min),
    "circuit": lambda c: _tour(c, whole=True),
    "subcircuit": lambda c: _tour(c, whole=False),
    "inverse": _inverse,
    **dict.fromkeys(("regular", "cost_regular"), _automaton),
    "count": lambda c: _COMPARISONS[c.op](sum(x in c.values for x in c.vars), c.rhs),
    "global_cardinality": _cardinality,
    "nvalue": lambda c: len(set(c.vars)) == c.result,
    "bin_packing_load": _bin_packing,
    "lex_less": lambda c: c.xs < c.ys,
    "lex_lesseq": lambda c: c.xs <= c.ys,
    "increasing": lambda c: all(x + c.strict <= y for x, y in pairwise(c.vars)),
    "value_precede": lambda c: all(
        a in c.vars[: c.vars.index(b)] for a, b in pairwise(c.chain) if b in c.vars
    ),
    "seq_precede_chain": lambda c: all(x <= 1 or x - 1 in c.vars[:k] for k, x in enumerate(c.vars)),
}
