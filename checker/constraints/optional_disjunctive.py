"""`optional_disjunctive`: no duration is negative, and no two tasks that are present overlap."""

from itertools import combinations

from ...traces.constraints.optional_disjunctive import OptionalDisjunctive
from ...traces.records import Disjunctive
from . import disjunctive
from .formulas import Formulas, all_of, any_of
from .presence import OptionalResource, exempt
from .values import Values, unordered, values_of

Facts = OptionalResource


def formula(constraint: OptionalDisjunctive, formulas: Formulas) -> str:
    s, p = formulas.operands(constraint.starts), formulas.operands(constraint.durations)
    present, terms = formulas.operands(constraint.present), [f"(>= {size} 0)" for size in p]
    for i, j in combinations(range(len(s)), 2):
        ways = [f"(<= (+ {s[a]} {p[a]}) {s[b]})" for a, b in ((i, j), (j, i))]
        ways += [] if constraint.strict else [f"(= {p[i]} 0)", f"(= {p[j]} 0)"]
        terms.append(any_of(ways + exempt(present, i, j)))
    return all_of(terms)


def violation(constraint: OptionalDisjunctive, values: Values) -> str | None:
    if min(values_of(constraint.durations, values), default=0) < 0:
        return "a duration is negative"
    kept = [k for k, flag in enumerate(values_of(constraint.present, values)) if flag > 0]
    starts = tuple([constraint.starts[k] for k in kept])
    durations = tuple([constraint.durations[k] for k in kept])
    return disjunctive.violation(Disjunctive("", starts, durations, constraint.strict), values)


def outline(constraint: OptionalDisjunctive) -> object:
    tasks = zip(constraint.starts, constraint.durations, constraint.present, strict=True)
    return unordered(tasks), constraint.strict
