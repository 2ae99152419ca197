"""What a constraint means, stated once more and as plainly as possible."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import combinations

from ...traces import Model
from ...traces.literals import parse_literal
from ...traces.records import (
    AllDifferent,
    Clause,
    Constraint,
    Cumulative,
    Disjunctive,
    Element,
    Linear,
    Maximum,
    Table,
    Times,
)

Values = Mapping[str, int]

_parsed = lru_cache(maxsize=4096)(parse_literal)


def is_solution(model: Model, values: Values) -> bool:
    in_domains = all(
        name in values and any(lo <= values[name] <= hi for lo, hi in var.ranges())
        for name, var in model.variables.items()
    )
    return in_domains and all(satisfies(c, values) for c in model.constraints.values())


def is_true(literal: str, values: Values) -> bool:
    x, y, op, value = _parsed(literal)
    return _compares(values[x] - (values[y] if y else 0), op, value)


def satisfies(constraint: Constraint, values: Values) -> bool:
    def read(operands: tuple[str | int, ...]) -> list[int]:
        return [values[x] if isinstance(x, str) else x for x in operands]

    match constraint:
        case Linear(guard=str(guard)) if not is_true(guard, values):
            return True
        case Linear():
            total = sum(c * x for c, x in zip(constraint.coefs, read(constraint.vars), strict=True))
            return _compares(total, constraint.op, constraint.rhs)
        case Clause():
            return any(is_true(literal, values) for literal in constraint.lits)
        case AllDifferent():
            return len(set(read(constraint.vars))) == len(constraint.vars)
        case Disjunctive():
            tasks = list(zip(read(constraint.starts), read(constraint.durations), strict=True))
            return all(p >= 0 for _, p in tasks) and all(
                s + p <= t or t + q <= s or not (constraint.strict or (p and q))
                for (s, p), (t, q) in combinations(tasks, 2)
            )
        case Cumulative():
            starts, durations = read(constraint.starts), read(constraint.durations)
            capacity, *demands = read((constraint.capacity, *constraint.demands))
            uses = list(zip(starts, durations, demands, strict=True))
            return min([capacity, *durations, *demands]) >= 0 and all(
                sum(r for s, p, r in uses if s <= now < s + p) <= capacity for now in starts
            )
        case Element():
            index, result = read((constraint.index, constraint.result))
            return (index, result) in enumerate(read(constraint.array))
        case Table():
            return any(read(constraint.vars) == list(row) for row in constraint.rows)
        case Times():
            x, y, result = read((constraint.x, constraint.y, constraint.result))
            return x * y == result
        case Maximum():
            return sorted(read(constraint.vars))[-1:] == read((constraint.result,))
    raise NotImplementedError(constraint.type)


def _compares(left: int, op: str, right: int) -> bool:
    return {"<=": left <= right, ">=": left >= right, "==": left == right, "!=": left != right}[op]
