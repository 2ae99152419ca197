"""What a failing case is made of, and so what its cause is named after: its builtins, flags and
search choices, and the odd things in it. Each can be taken out."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Final

from ...models.flatzinc.syntax import Call, IntSet, Value
from ..case import FlatCase
from .flat import Flat, Posted, Variable, leaves, substituted

SCHEDULING: Final = re.compile(r"(?!.*_k_).*(cumulative|disjunctive|schedule_|diffn|nooverlap)")
_USUAL: Final = ("input_order", "indomain_min", "complete")
_REPEATED, _FIXED = "a repeated variable", "a fixed variable"
_NEGATIVE, _ZERO, _SINGLE = "a negative value", "a zero", "an array of one"
_HOLE, _OBJECTIVE = "a hole", "an objective"


def ingredients(case: FlatCase) -> list[str]:
    flat = case.flat
    builtins = sorted({c.builtin for c in flat.constraints})
    notes = {x for c in flat.constraints for x in c.annotations if isinstance(x, str)}
    notes |= {x for x in leaves(flat.search) if isinstance(x, str)} - flat.variables.keys()
    odd = [name for name, has in _HAS.items() if any(has(c, flat) for c in flat.constraints)]
    domains = [x.domain.ranges for x in flat.variables.values() if isinstance(x.domain, IntSet)]
    odd += [_NEGATIVE] * (_NEGATIVE not in odd and any(own and own[0][0] < 0 for own in domains))
    odd += [_HOLE] * any(own[1:] for own in domains)
    odd += [_OBJECTIVE] * bool(flat.objective and flat.variables[flat.objective].size() > 1)
    return [*builtins, *odd, *sorted(notes - {*_USUAL, "true", "false"}), *case.flags]


def without(case: FlatCase, ingredient: str) -> FlatCase:
    flat = case.flat
    if ingredient in case.flags:
        return replace(case, flags=tuple(x for x in case.flags if x != ingredient))
    if ingredient == _NEGATIVE:
        flat = flat.with_domains(_from_zero(flat))
    elif ingredient == _HOLE:
        flat = _without_holes(flat)
    elif ingredient == _OBJECTIVE:
        flat = replace(flat, goal="satisfy", objective=None)
    elif ingredient == _REPEATED:
        flat = _with_copies(flat)
    elif ingredient == _FIXED:
        ends = {
            x: v.domain.ranges for x, v in flat.variables.items() if isinstance(v.domain, IntSet)
        }
        flat = flat.with_constants(
            {x: ends[x][0][0] for x in ends if flat.variables[x].size() == 1}
        )
    elif ingredient == _ZERO:
        flat = replace(flat, constraints=tuple(map(_with_ones, flat.constraints)))
    has = _HAS.get(ingredient, lambda c, _: c.builtin == ingredient)
    flat = flat.keeping(k for k, c in enumerate(flat.constraints) if not has(c, flat))
    flat = flat.tidied() if ingredient == _NEGATIVE else flat
    usual = {ingredient: _USUAL["domain" in ingredient]}
    constraints = [
        c._replace(annotations=tuple(x for x in c.annotations if x != ingredient))
        for c in flat.constraints
    ]
    search = [substituted(x, usual) for x in flat.search if isinstance(x, Call) or x != ingredient]
    return replace(case, flat=replace(flat, constraints=tuple(constraints), search=tuple(search)))


def _is_sum(c: Posted) -> bool:
    return "_lin_" in c.builtin


def _has_negative(c: Posted, flat: Flat) -> bool:
    """In a sum, only its operands count."""
    for x in leaves(c.arguments[1:2] if _is_sum(c) else c.arguments):
        domain = flat.variables[x].domain if isinstance(x, str) and x in flat.variables else x
        least = domain.ranges[0][0] if isinstance(domain, IntSet) and domain.ranges else domain
        if isinstance(least, int) and least < 0:
            return True
    return False


def _sizes(c: Posted) -> range:
    """The places of the coefficients of a sum, or of the durations and demands of tasks."""
    if _is_sum(c):
        return range(1)
    first = 2 if re.search("diffn|_opt$", c.builtin) else 1
    return range(first, len(c.arguments)) if SCHEDULING.match(c.builtin) else range(0)


def _with_ones(c: Posted) -> Posted:
    arguments: list[Value] = [
        [1 if x == 0 else x for x in given] if k in _sizes(c) and isinstance(given, list) else given
        for k, given in enumerate(c.arguments)
    ]
    return c._replace(arguments=tuple(arguments))


_HAS: Final[dict[str, Callable[[Posted, Flat], bool]]] = {
    _REPEATED: lambda c, _: len(set(c.names())) < len(c.names()),
    _FIXED: lambda c, flat: any(flat.variables[x].size() == 1 for x in c.names()),
    _SINGLE: lambda c, _: max((len(x) for x in c.arguments if isinstance(x, list)), default=2) < 2,
    _NEGATIVE: _has_negative,
    _ZERO: lambda c, _: _with_ones(c) != c,
}


def _from_zero(flat: Flat) -> dict[str, IntSet]:
    clipped = {
        name: IntSet(tuple((max(lo, 0), hi) for lo, hi in x.domain.ranges if hi >= 0))
        for name, x in flat.variables.items()
        if isinstance(x.domain, IntSet)
    }
    return {name: domain for name, domain in clipped.items() if Variable(domain).size() > 1}


def _without_holes(flat: Flat) -> Flat:
    """Each domain is cut down to its longest range."""
    longest = {
        name: max(x.domain.ranges, key=lambda ends: ends[1] - ends[0])
        for name, x in flat.variables.items()
        if isinstance(x.domain, IntSet) and x.domain.ranges[1:]
    }
    flat = flat.with_domains({name: IntSet((ends,)) for name, ends in longest.items()})
    return flat.with_constants({name: lo for name, (lo, hi) in longest.items() if lo == hi})


def _with_copies(flat: Flat) -> Flat:
    """Where a constraint names a variable again, it gets a new one with the same domain."""
    variables = dict(flat.variables)

    def apart(value: Value, seen: set[str]) -> Value:
        if isinstance(value, list):
            return [apart(item, seen) for item in value]
        if not isinstance(value, str) or value not in variables:
            return value
        name = value
        while name in seen or (name != value and name in variables):
            name += "_"
        seen.add(name)
        variables.setdefault(name, variables[value]._replace(introduced=False))
        return name

    constraints = [
        c._replace(arguments=tuple(apart(x, seen) for x in c.arguments))
        for c in flat.constraints
        for seen in [set[str]()]
    ]
    return replace(flat, variables=variables, constraints=tuple(constraints))
