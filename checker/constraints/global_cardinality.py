"""`global_cardinality`: each value of the cover is taken as often as its bounds allow."""

from collections import Counter

from ...traces.constraints.global_cardinality import GlobalCardinality
from .formulas import Formulas, all_of, any_of, tally
from .occupancy import Occupancy
from .values import Values, unordered, value_of, values_of

Facts = Occupancy


def formula(constraint: GlobalCardinality, formulas: Formulas) -> str:
    xs, cover = formulas.operands(constraint.vars), formulas.operands(constraint.cover)
    lows, highs = formulas.operands(constraint.lows), formulas.operands(constraint.highs)
    terms = [
        f"(<= {low} {tally([f'(= {x} {value})' for x in xs])} {high})"
        for value, low, high in zip(cover, lows, highs, strict=True)
    ]
    if constraint.closed:
        terms += [any_of([f"(= {x} {value})" for value in cover]) for x in xs]
    return all_of(terms)


def violation(constraint: GlobalCardinality, values: Values) -> str | None:
    counts = Counter(values_of(constraint.vars, values))
    if constraint.closed and (strays := counts.keys() - set(constraint.cover)):
        return f"{min(strays)} is taken, and is not in its cover"
    for k, value in enumerate(constraint.cover):
        low, high = value_of(constraint.lows[k], values), value_of(constraint.highs[k], values)
        if not low <= counts[value] <= high:
            return f"the count of {value} is {counts[value]}, which is not in {low}..{high}"
    return None


def outline(constraint: GlobalCardinality) -> object:
    bounds = zip(constraint.cover, constraint.lows, constraint.highs, strict=True)
    return unordered(constraint.vars), frozenset(bounds), constraint.closed
