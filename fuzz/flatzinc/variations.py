"""Many cases from one model: other domains, side constraints, goals and searches."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from random import Random
from typing import Final

from ...models.flatzinc.syntax import Call, IntSet, Value, set_of
from ..oracles.evaluation import satisfies
from .calls import Calls, Signatures
from .flat import Flat, Posted, Variable

Anchor = Mapping[str, int]
"""A value for each variable, which mostly stays a solution."""

_POINTS_TO_LIST: Final = 500  # the size of a search space whose solutions are all printed
_POINTS_TO_SEARCH: Final = 100_000
_WIDEST: Final = 9
_VARIABLE_CHOICES: Final = (
    *["input_order"] * 8,
    *["first_fail", "anti_first_fail", "smallest", "largest"] * 2,
    *("occurrence", "most_constrained", "max_regret", "dom_w_deg"),
)
_VALUE_CHOICES: Final = (
    *["indomain_min", "indomain_max"] * 6,
    *["indomain_split", "indomain_reverse_split", "indomain_median", "outdomain_min"] * 2,
    *("outdomain_max", "indomain", "indomain_middle", "indomain_random", "indomain_interval"),
)


def fresh_variables(random: Random, max_value: int) -> tuple[Flat, Anchor]:
    """Mostly near 0, where signs change. Some are fit for a divisor, an index or an exponent."""
    variables, anchor = dict[str, Variable](), {}
    far = random.choice((max_value, math.isqrt(max_value), 50)) - _WIDEST
    centre = random.choices((0, far, -far), (12, 1, 1))[0]
    for k in range(1, random.randint(2, 5) + 1):
        lb = random.choice((0, 1, 1, -1, -2, -3, -5, random.randint(-8, 4)))
        lb += max(centre, 8 - max_value) * (random.random() < 0.7)
        values = [*range(lb, lb + random.choice((2, 3, 4, 4, 5, 6, 8, 1)))]
        if random.random() < 0.3:
            holes = 0, random.choice(values)
            values = [v for v in values if v not in holes] or [1]
        variables[f"x{k}"], anchor[f"x{k}"] = Variable(set_of(values)), random.choice(values)
    for k in range(1, random.randint(2, 4) + 1):
        variables[f"b{k}"], anchor[f"b{k}"] = Variable("bool"), random.randint(0, 1)
    return Flat(variables), anchor


def with_calls(
    flat: Flat, anchor: Anchor, builtins: Signatures, count: int, random: Random
) -> Flat:
    """So many more constraints, or fewer. Few of them rule out the anchor."""
    if not (builtins and count):
        return flat
    own = {name: x for name, x in flat.variables.items() if not x.introduced}
    calls, names = Calls(own, anchor, random), random.choices(list(builtins), k=count)
    added: list[Posted] = []
    for name in names:
        for _ in range(4):
            call = calls.draw(name, builtins[name])
            if call.names() and (random.random() < 0.1 or _holds(call, flat, anchor)):
                added.append(call)
                break
    return replace(flat, constraints=(*flat.constraints, *added))


def _holds(call: Posted, flat: Flat, anchor: Anchor) -> bool:
    alone = Flat({name: flat.variables[name] for name in call.names()}, (call,), own=flat.own)
    return all(satisfies(c, anchor) for c in alone.model().compact().constraints.values())


def part_of(flat: Flat, random: Random) -> Flat:
    """A few constraints that hang together. A rare builtin is as likely to be first as any."""
    by_builtin, by_variable = dict[str, list[int]](), dict[str, list[int]]()
    for place, c in enumerate(flat.constraints):
        by_builtin.setdefault(c.builtin, []).append(place)
        for name in c.names():
            by_variable.setdefault(name, []).append(place)
    kept = [random.choice(random.choice(list(by_builtin.values())))] if by_builtin else []
    for _ in range(random.choice((3, 10, 30, 100)) if kept else 0):
        if names := flat.constraints[random.choice(kept)].names():
            kept.append(random.choice(by_variable[random.choice(names)]))
    part = replace(flat, goal="satisfy", objective=None, search=()).keeping(kept).tidied()
    shown = {x: v._replace(shown=not v.introduced) for x, v in part.variables.items()}
    return replace(part, variables=shown)


def narrowed(flat: Flat, anchor: Anchor, random: Random, *, listed: bool) -> Flat:
    """Smaller domains about the anchor, with so few points in all that any solver is quick."""
    room, zeal = _POINTS_TO_LIST if listed else _POINTS_TO_SEARCH, random.choice((0, 0.2, 0.6))
    own = [name for name, x in flat.variables.items() if not x.introduced]
    domains, constants = {}, dict[str, int]()
    for name in random.sample(own, len(own)):
        domain, centre = flat.variables[name].domain, anchor[name]
        if domain == "bool":
            constants |= {name: centre} if room < 2 or random.random() < zeal / 8 else {}
            room = room if name in constants else room // 2
            continue
        values = _nearest(domain, centre)[: max(min(_WIDEST, room), 1)]
        if random.random() < zeal:
            least = int(random.random() < 0.9)  # mostly, the anchor stays
            values = values[:least] + [v for v in values[least:] if random.random() < 0.7] or values
        room //= len(values)
        if len(values) == 1 and random.random() < 0.9:
            constants[name] = values[0]
        domains[name] = set_of(values)
    return flat.with_domains(domains).with_constants(constants)


def _nearest(domain: IntSet | str, centre: int) -> list[int]:
    ranges = domain.ranges if isinstance(domain, IntSet) else [(centre - 99, centre + 99)]
    values = [
        value
        for lo, hi in ranges
        for near in [min(max(centre, lo), hi)]
        for value in range(max(lo, near - _WIDEST), min(hi, near + _WIDEST) + 1)
    ]
    return sorted(values, key=lambda value: abs(value - centre))


def with_objective(flat: Flat, builtins: Collection[str], random: Random) -> Flat:
    """One variable, or if sums are taken, a sum of some."""
    ends = {
        name: (x.domain.ranges[0][0], x.domain.ranges[-1][1])
        for name, x in flat.variables.items()
        if isinstance(x.domain, IntSet) and x.shown and x.size() > 1
    }
    goal = random.choice(("minimize", "maximize"))
    names = random.sample(list(ends), min(len(ends), random.randint(1, 4)))
    if len(names) < 2 or "int_lin_eq" not in builtins:
        return replace(flat, goal=goal, objective=names[0]) if names else flat
    coefs, name = [random.choice((1, 1, -1, 2, 3)) for _ in names], _unused(flat, "total")
    terms = [sorted(k * end for end in ends[x]) for k, x in zip(coefs, names, strict=True)]
    lb, ub = (sum(term[side] for term in terms) for side in (0, 1))
    if max(-lb, ub) > max(1000, *(abs(end) for pair in ends.values() for end in pair)):
        return replace(flat, goal=goal, objective=names[0])
    return replace(
        flat,
        variables=flat.variables | {name: Variable(IntSet(((lb, ub),)))},
        constraints=(*flat.constraints, Posted("int_lin_eq", ([*coefs, -1], [*names, name], 0))),
        goal=goal,
        objective=name,
    )


def up_to_a_solution(flat: Flat) -> Flat:
    """With an objective of one value, any solver stops at its first solution, even under `-a`."""
    name = _unused(flat, "zero")
    variables = flat.variables | {name: Variable(IntSet(((0, 0),)))}
    return replace(flat, variables=variables, goal="minimize", objective=name)


def _unused(flat: Flat, name: str) -> str:
    return _unused(flat, f"{name}_") if name in flat.variables else name


def with_search(flat: Flat, random: Random) -> Flat:
    """Some of the variables, in any order, in up to three phases."""
    names = [x for x, v in flat.variables.items() if v.shown and v.size() > 1]
    random.shuffle(names)
    phases: list[Value] = []
    for _ in range(random.choice((0, 1, 2, 2, 3))):
        is_boolean = bool(names) and flat.variables[names[0]].domain == "bool"
        alike = [x for x in names if (flat.variables[x].domain == "bool") == is_boolean]
        taken = alike[: random.choice((2, 99, 99))]
        names = [x for x in names if x not in taken]
        values = _VALUE_CHOICES[:2] if is_boolean else _VALUE_CHOICES
        ways = random.choice(_VARIABLE_CHOICES), random.choice(values), "complete"
        kind = "bool_search" if is_boolean else "int_search"
        phases += [Call(kind, [[*taken], *ways])] if taken else []
    return replace(flat, search=(Call("seq_search", [phases]),) if phases[1:] else tuple(phases))
