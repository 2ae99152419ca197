"""Make a failing case smaller by editing the model itself.

Hypothesis shrinks the draws, and so stays within the strategy that made the case: a task cannot
leave a hidden schedule without moving all the others. These edits know nothing of strategies.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, permutations

from msgspec import structs

from ...solver import Options
from ...traces import InputError, Model
from ...traces.literals import parse_literal
from ...traces.records import Clause, Constraint, Declaration, Disjunctive, Linear, Objective, Var
from ..case import Case, Failing, Twin
from ..transforms import (
    Motion,
    edited,
    ends,
    has_fixed_sizes,
    parallel_fields,
    size_of,
    with_positions,
)
from .to_root import models_at

_NUMBERS = ("lb", "ub", "values", "rhs", "coefs", "durations", "demands", "capacity")


def reduce(failing: Failing, attempt: Callable[[Case], Failing | None], deadline: float) -> Failing:
    """Take any lighter case that still fails, until there is none or time is up."""
    tried: set[str] = set()
    skip = 0  # after a success, go on from the same place
    while True:
        for index, case in enumerate(_lighter(failing)):
            if index < skip or repr(case) in tried or weight(case) >= weight(failing.model_case()):
                continue
            if time.monotonic() > deadline:
                return failing
            tried.add(repr(case))
            lighter = attempt(case) if _has_fit_options(case) else None
            if lighter is not None and weight(lighter.model_case()) < weight(failing.model_case()):
                failing, skip = lighter, index
                break
        else:
            if skip == 0:
                return failing
            skip = 0


def _has_fit_options(case: Case) -> bool:
    """A machine with no edges needs a rule."""
    try:
        Options(**case.options)
    except InputError:
        return False
    return True


def weight(case: Case) -> tuple[int, ...]:
    declarations = list(case.model)
    numbers = [number for declaration in declarations for number in _numbers(declaration)]
    return (
        len(case.model.variables),
        len(declarations),
        sum(size_of(constraint) for constraint in case.model.constraints.values()),
        len(case.options) + (case.twin != Twin()) + len(case.options.get("explain", ())),
        len(numbers),
        sum(map(abs, numbers)),
        len(repr(case)),
    )


def _numbers(declaration: Declaration) -> Iterator[int]:
    for name in (*_NUMBERS, "vars", "starts", "lits", "guard"):
        value = getattr(declaration, name, None)
        for item in value if isinstance(value, tuple) else [value]:
            if isinstance(item, int):
                yield item
            elif item is not None and name in ("lits", "guard"):
                yield parse_literal(item).value


def _lighter(failing: Failing) -> Iterator[Case]:
    case = failing.model_case()
    for moment in models_at(case.model, failing.trace, failing.line):
        options = case.options_for_any_model()
        yield Case(model=moment, options=options)
        for rule in options.get("rules", Options.rules):  # or another rule may get there first
            explain = {k: v for k, v in options.get("explain", {}).items() if k == rule}
            alone = {"rules": (rule,), "explain": explain} if explain else {"rules": (rule,)}
            yield Case(model=moment, options=alone)
    yield replace(case, twin=Twin())
    for key in case.options:
        yield replace(case, options={k: v for k, v in case.options.items() if k != key})
    for rule in (rules := case.options.get("rules", ())):
        yield replace(case, options=case.options | {"rules": tuple(r for r in rules if r != rule)})
    for rule in (explain := case.options.get("explain", {})):
        others = {other: name for other, name in explain.items() if other != rule}
        yield replace(case, options=case.options | {"explain": others})
    for model in chain(
        *[edits(case.model) for edits in (_with_less, _merged, _with_smaller_numbers)]
    ):
        if model.objective is not None or "upper_bound" not in case.options:
            yield replace(case, model=model)


def _with_less(model: Model) -> Iterator[Model]:
    for name, var in model.variables.items():
        if len(model.variables) > 1:
            yield from (_without(model, name, value) for value in dict.fromkeys((None, *ends(var))))
    for declaration in model:
        if not isinstance(declaration, Var):
            yield _swapped(model, declaration, None)
    for constraint in model.constraints.values():
        positions = range(size_of(constraint))
        for gone in positions:
            fewer = with_positions(constraint, [i for i in positions if i != gone])
            yield _swapped(model, constraint, fewer)
        for name, plain in (("guard", None), ("strict", False)):
            if getattr(constraint, name, None):
                yield _swapped(model, constraint, structs.replace(constraint, **{name: plain}))


def _merged(model: Model) -> Iterator[Model]:
    """Two tasks of a machine as one, which keeps a full window full."""
    for machine in model.constraints.values():
        if not (isinstance(machine, Disjunctive) and has_fixed_sizes(machine)):
            continue
        for kept, gone in permutations(range(len(machine.starts)), 2):
            x, y = machine.starts[kept], machine.starts[gone]
            if isinstance(x, str) and isinstance(y, str) and x != y:
                durations = list(map(int, machine.durations))
                extra = durations[gone]
                durations[kept] += extra
                longer = _swapped(
                    model, machine, structs.replace(machine, durations=tuple(durations))
                )
                lb, ub = ends(model.variables[x])
                earlier = _swapped(longer, longer.variables[x], Var(x, lb, max(lb, ub - extra)))
                yield _without(earlier, y, None)


def _swapped(model: Model, old: Declaration, new: Declaration | None) -> Model:
    return edited(model, lambda declaration: new if declaration is old else declaration)


def _without(model: Model, name: str, value: int | None) -> Model:
    """A variable gone. A sum that had it goes too, or takes it as having this value."""

    def edit(old: Declaration) -> Declaration | None:
        if isinstance(old, Var | Objective):
            return None if name == (old.name if isinstance(old, Var) else old.var) else old
        if name not in old.names():
            return old
        if isinstance(old, Linear):
            if value is None:
                return None
            rhs = old.rhs - value * sum(
                c for c, x in zip(old.coefs, old.vars, strict=True) if x == name
            )
            guard = None if old.guard and name in parse_literal(old.guard).names else old.guard
            old = structs.replace(old, rhs=rhs, guard=guard)
        new = with_positions(old, [i for i in range(size_of(old)) if name not in _names_at(old, i)])
        return None if name in new.names() else new

    return edited(model, edit)


def _names_at(constraint: Constraint, position: int) -> tuple[object, ...]:
    items = tuple(getattr(constraint, name)[position] for name in parallel_fields(constraint))
    return parse_literal(items[0]).names if isinstance(constraint, Clause) else items


def _with_smaller_numbers(model: Model) -> Iterator[Model]:
    least = min((ends(var)[0] for var in model.variables.values()), default=0)
    for shift in _towards_zero(least):
        yield Motion.of(model, shift - least).apply(model)
    for divisor in (10**9, 10, 2):
        yield edited(model, lambda old, divisor=divisor: _divided(old, divisor))  # type: ignore[misc]
    for declaration in model:
        for smaller in _one_number_smaller(declaration):
            yield _swapped(model, declaration, smaller)


def _divided(old: Declaration, divisor: int) -> Declaration:
    times = {name: getattr(old, name, None) for name in ("lb", "ub", "values", "rhs", "durations")}

    def part(time: str | int) -> str | int:
        return time // divisor if isinstance(time, int) else time

    return structs.replace(
        old,
        **{
            name: tuple(map(part, time)) if isinstance(time, tuple) else part(time)
            for name, time in times.items()
            if time is not None
        },
    )


def _one_number_smaller(old: Declaration) -> Iterator[Declaration]:
    if isinstance(old, Var) and old.lb is not None and old.ub is not None and old.lb < old.ub:
        yield from (Var(old.name, end, end) for end in (old.lb, old.ub))
    if isinstance(old, Var) and old.values:
        yield Var(old.name, *ends(old))
        yield from (
            Var(old.name, values=old.values[:i] + old.values[i + 1 :])
            for i in range(len(old.values))
        )
    for name in _NUMBERS:
        value = getattr(old, name, None)
        if isinstance(value, int):
            yield from (structs.replace(old, **{name: new}) for new in _towards_zero(value))
        for i, item in enumerate(value if isinstance(value, tuple) else ()):
            for new in _towards_zero(item) if isinstance(item, int) else ():
                yield structs.replace(old, **{name: (*value[:i], new, *value[i + 1 :])})  # type: ignore[index]


def _towards_zero(value: int) -> list[int]:
    sign = 1 if value > 0 else -1
    sizes = dict.fromkeys((0, abs(value) // 2, abs(value) - 1))
    return [sign * size for size in sizes if 0 <= size < abs(value)]
