"""Small steps towards a plainer case.

A solver's library may promise things of a global's arguments, such as that indices are in range.
So domains only shrink, and only lists whose items stand by themselves get shorter.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from typing import Final

from ...models.flatzinc.syntax import Call, IntSet, Value, set_of
from .flat import Flat, Posted, Variable, leaves, renamed, substituted
from .ingredients import SCHEDULING

_SIDE_BY_SIDE: Final = re.compile(r"_lin_|all_different|(max|min)imum$|array_bool_(and|x?or)")
_STANDARD: Final = re.compile(r"(int|bool|array_(var_)?(int|bool))_(?!pow)")
_NO_ZERO: Final = re.compile(r"div|mod|element")
_FEW: Final = 12


def plainer(flat: Flat) -> Iterator[Flat]:
    if flat.objective is not None:
        yield replace(flat, goal="satisfy", objective=None)
    for place, note in enumerate(flat.search):
        parts = note.arguments[0] if isinstance(note, Call) and note.name == "seq_search" else []
        for part in [(), *([x] for x in parts)] if isinstance(parts, list) else [()]:
            yield replace(flat, search=(*flat.search[:place], *part, *flat.search[place + 1 :]))
    yield from _from_time_zero(flat)
    for place, c in enumerate(flat.constraints):
        for new in (*_shorter(c), *_smaller(c)):
            constraints = (*flat.constraints[:place], new, *flat.constraints[place + 1 :])
            yield from [replace(flat, constraints=constraints)] if new.names() else []
    for name, variable in flat.variables.items():
        for domain in _narrower(variable):
            yield from [flat.with_domains({name: domain})] * (Variable(domain).size() > 1)
        if isinstance(variable.domain, IntSet) and 0 < variable.size() <= 3:
            values = [v for lo, hi in variable.domain.ranges for v in range(lo, hi + 1)]
            yield from (flat.with_constants({name: value}) for value in values)


def _narrower(variable: Variable) -> Iterator[IntSet]:
    if variable.domain == "int":
        yield from (IntSet(((-far, far),)) for far in (10, 1000, 10**6))
    if isinstance(variable.domain, str) or variable.size() < 2:
        return
    ranges = variable.domain.ranges
    middle = (ranges[0][0] + ranges[-1][1]) // 2
    yield IntSet(tuple((lo, min(hi, middle)) for lo, hi in ranges if lo <= middle))
    yield IntSet(tuple((max(lo, middle + 1), hi) for lo, hi in ranges if hi > middle))
    if variable.size() <= _FEW:
        values = [value for lo, hi in ranges for value in range(lo, hi + 1)]
        yield from (set_of(values[1:]), set_of(values[:-1]))
    else:
        quarter = (ranges[-1][1] - ranges[0][0]) // 4
        low, high = ranges[0][0] + quarter, ranges[-1][1] - quarter
        yield IntSet(tuple((max(lo, low), hi) for lo, hi in ranges if hi >= low))
        yield IntSet(tuple((lo, min(hi, high)) for lo, hi in ranges if lo <= high))


def _shorter(c: Posted) -> Iterator[Posted]:
    lists = {k: x for k, x in enumerate(c.arguments) if isinstance(x, list)}
    size = max(map(len, lists.values()), default=0)

    def less(gone: dict[int, range]) -> Posted:
        kept = {k: [x for i, x in enumerate(lists[k]) if i not in gone[k]] for k in gone}
        new = c._replace(arguments=tuple(kept.get(k, x) for k, x in enumerate(c.arguments)))
        return new if set(c.defined()) <= set(new.names()) else new._replace(annotations=())

    if SCHEDULING.match(c.builtin) or _SIDE_BY_SIDE.search(c.builtin):
        least = 1 if _STANDARD.match(c.builtin) else 2
        yield from (less(dict.fromkeys(lists, run)) for run in _runs(size, least))
    elif "clause" in c.builtin:
        yield from (less({k: run}) for k in lists for run in _runs(len(lists[k]), 0))
    elif "table" in c.builtin and len(lists) == 2 and (width := len(lists[0])):
        for run in _runs(len(lists[1]) // width, 1):
            yield less({1: range(run.start * width, run.stop * width)})
    elif c.builtin.endswith("_element") and _STANDARD.match(c.builtin) and size > 1:
        index = c.arguments[0]
        yield from [less({1: range(size - 1, size)})] * (not isinstance(index, int) or index < size)


def _runs(size: int, least: int) -> Iterator[range]:
    """Stretches to leave out, long ones first, so that `least` items stay."""
    length = size // 2 or 1
    while length:
        starts = range(0, size, length) if size - length >= least else ()
        yield from (range(start, start + length) for start in starts)
        length //= 2


def _smaller(c: Posted) -> Iterator[Posted]:
    """A number of a standard builtin, or a size of a task, comes nearer to 1 or -1; or the former
    loses its sign."""
    standard = bool(_STANDARD.match(c.builtin))
    for place, given in enumerate(c.arguments):
        is_list = isinstance(given, list)
        if not (standard or (SCHEDULING.match(c.builtin) and is_list)):
            continue
        items = given if isinstance(given, list) else [given]
        for k, x in enumerate(items[: 5 * _FEW]):
            signless = [-x, 0] if standard and isinstance(x, int) and x < 0 else []
            signless = signless[:1] if _NO_ZERO.search(c.builtin) else signless
            for new in [*signless, *_nearer(x)] if isinstance(x, int) else ():
                changed = [*items[:k], new, *items[k + 1 :]] if is_list else new
                yield c._replace(
                    arguments=(*c.arguments[:place], changed, *c.arguments[place + 1 :])
                )


def _nearer(number: int) -> list[int]:
    size = abs(number)
    return [
        new * (number // size) for new in dict.fromkeys((1, size // 2, size - 1)) if 0 < new < size
    ]


def on_plain_domains(flat: Flat) -> Iterator[Flat]:
    """The standard builtins take any domains above 0, and a variable in place of an operand."""
    if not all(_STANDARD.match(c.builtin) for c in flat.constraints):
        return
    plain, variables = IntSet(((1, 4),)), dict(flat.variables)

    def freed(value: Value) -> Value:
        if isinstance(value, list):
            return [freed(item) for item in value]
        if not isinstance(value, int) or 0 <= value <= _FEW:
            return value
        name = next(x for k in count() if (x := f"free{k}") not in variables)
        variables[name] = Variable(plain)
        return name

    domains = {x: v.domain for x, v in variables.items() if isinstance(v.domain, IntSet)}
    ends = [end for (ranges,) in domains.values() for pair in ranges for end in pair]
    constraints = tuple(_operands_mapped(c, freed) for c in flat.constraints)
    odd = len(ends) > 2 * len(domains) or any(not 0 <= end <= _FEW for end in ends)
    if odd or constraints != flat.constraints:
        general = replace(flat, variables=variables, constraints=constraints)
        yield general.with_domains(dict.fromkeys(domains, plain))


def _operands_mapped(c: Posted, change: Callable[[Value], Value]) -> Posted:
    if "_lin_" in c.builtin or c.builtin.startswith(("array_int_element", "bool_")):
        return c  # some of their numbers must stay constants
    return c._replace(arguments=tuple(map(change, c.arguments)))


def _from_time_zero(flat: Flat) -> Iterator[Flat]:
    """One resource, with all its tasks moved by the same time."""
    if len(flat.constraints) != 1 or not SCHEDULING.match((c := flat.constraints[0]).builtin):
        return
    starts = list(leaves(c.arguments[:1]))
    domains = {
        x: flat.variables[x].domain for x in starts if isinstance(x, str) and x in flat.variables
    }
    ranges = {x: d.ranges for x, d in domains.items() if isinstance(d, IntSet) and d.ranges}
    if len(ranges) < len(domains) or not domains.keys().isdisjoint(leaves(c.arguments[1:])):
        return
    times = [x for x in starts if isinstance(x, int)] + [own[0][0] for own in ranges.values()]
    first = min(times, default=0)
    for shift in dict.fromkeys((-first, *([-1 - first] if first < 0 else []))):
        moved = {x: IntSet(tuple((a + shift, b + shift) for a, b in ranges[x])) for x in ranges}
        fixed: list[Value] = [x + shift if isinstance(x, int) else x for x in starts]
        new = c._replace(arguments=(fixed, *c.arguments[1:]))
        yield from [replace(flat.with_domains(moved), constraints=(new,))] if shift else []


def with_short_names(flat: Flat) -> Flat:
    counts = {"x": 0, "b": 0}
    names: dict[str, str] = {}
    for name, variable in flat.variables.items():
        letter = "b" if variable.domain == "bool" else "x"
        counts[letter] += 1
        names[name] = f"{letter}{counts[letter]}"
    return replace(
        flat,
        variables={names[name]: variable for name, variable in flat.variables.items()},
        constraints=tuple(renamed(c, names) for c in flat.constraints),
        objective=flat.objective and names[flat.objective],
        search=tuple(substituted(note, names) for note in flat.search),
    )
