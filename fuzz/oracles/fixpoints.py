"""Each propagator alone, on a case's domains, against the direct statement of its rule."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from random import Random
from typing import Final

from ...solver import Options, alone
from ...solver.options import strategies_of
from ...solver.registry import ALWAYS_ON, RULES
from ...traces import Model, TraceWriter
from ...traces.records import (
    AllDifferent,
    Backtrack,
    Constraint,
    Cumulative,
    Decide,
    Disjunctive,
    End,
    Linear,
    Var,
)
from ..case import WentWrongError
from ..transforms import ends, has_fixed_sizes
from . import direct_rules
from .direct_rules import Bounds, Edges

_MAX_TASKS: Final = 8  # the direct statements try every subset
_MAX_WIDTH: Final = 60
_Domains = Mapping[str, tuple[int, int] | list[int]]
_State = tuple[_Domains, Edges] | None


def compare_fixpoints(model: Model, options: Options) -> int:
    """Returns how many were compared. Holes are filled in, except for all-different."""
    count = 0
    for label, name, fast, direct in _fixpoints(model, options):
        count += 1
        if fast != direct:
            message = (
                f"alone on {name}, the propagator {_outcome(fast, direct)}, "
                f"but its rule {_outcome(direct, fast)}"
            )
            raise WentWrongError(f"wrong fixpoint: {label}", message)
    return count


def trace_alone(model: Model, options: Options) -> bytes:
    """A trace of each rule alone on the largest machine, where no other gets there first.

    It is empty if none prunes.
    """
    machines = [
        c for c in model.constraints.values() if isinstance(c, Disjunctive) and _is_plain(c)
    ]
    if not machines:
        return b""
    machine = max(machines, key=lambda c: len(c.starts))
    bounds, hull = _hull(model, machine)
    runs = []
    for rule, single, given in _single_rules(machine, bounds, options):
        chunks: list[bytes] = []
        alone.rule_fixpoint(hull, machine, single, given, chunks.append)
        runs += [steps] if rule.partition("=")[0].encode() in (steps := b"".join(chunks)) else []
    trace = io.BytesIO()
    if runs:
        x, (lb, _) = next(iter(bounds.items()))
        with TraceWriter(trace, Model([*hull, machine])) as writer:
            for steps in runs:
                writer.write(Decide(f"{x}>={lb}"))
                writer.write_lines(steps)
                writer.write(Backtrack(0))
            writer.write(End("unknown"))
    return trace.getvalue()


def _fixpoints(model: Model, options: Options) -> Iterator[tuple[str, str, _State, _State]]:
    own = {rule: name for rule, name in options.explain.items() if rule in ALWAYS_ON}
    plainly = replace(options, rules=(), explain=own, propagators=(), edges=True)
    for constraint in model.constraints.values():
        bounds, hull = _hull(model, constraint)
        match constraint:
            case Linear(op="<=", guard=None) if sorted(constraint.coefs) != [-1, 1]:
                fast = alone.bounds_fixpoint(Model([*hull, constraint]), plainly)
                direct = direct_rules.linear_fixpoint(bounds, constraint)
                yield "linear", constraint.id, _no_edges(fast), _no_edges(direct)
            case Cumulative() if _is_small(constraint, bounds):
                fast = alone.bounds_fixpoint(Model([*hull, constraint]), plainly)
                direct = direct_rules.time_table_fixpoint(bounds, constraint)
                yield "time-table", constraint.id, _no_edges(fast), _no_edges(direct)
            case AllDifferent() if _is_small(constraint, bounds) and (
                values := _values_of(model, constraint)
            ):
                single = Model([*(model.variables[name] for name in values), constraint])
                kept = alone.values_fixpoint(single, plainly)
                supported = direct_rules.supported_values(values, constraint)
                yield "all-different", constraint.id, _no_edges(kept), _no_edges(supported)
            case Disjunctive() if _is_plain(constraint):
                plain = Disjunctive(constraint.id, constraint.starts, constraint.durations)
                for rule, chosen, given in _single_rules(plain, bounds, options):
                    ours = alone.rule_fixpoint(hull, plain, chosen, given)
                    stated = direct_rules.rule_fixpoint(bounds, plain, rule, given or set())
                    yield rule, constraint.id, ours, stated


def _hull(model: Model, constraint: Constraint) -> tuple[Bounds, Model]:
    bounds = {name: ends(model.variables[name]) for name in constraint.names()}
    return bounds, Model(Var(name, *pair) for name, pair in bounds.items())


def _single_rules(
    machine: Disjunctive, bounds: Bounds, options: Options
) -> Iterator[tuple[str, Options, Edges | None]]:
    """The name of each direct statement, the options for that rule, and any edges to start from."""
    for rule, strategy in strategies_of(options).items():
        if rule not in RULES:
            continue
        single = replace(options, rules=(), explain={rule: strategy}, edges=True)
        name = f"{rule}={strategy}" if f"{rule}={strategy}" in direct_rules.ON_EDGES else rule
        yield name, single, _some_edges(machine, bounds) if name in direct_rules.ON_EDGES else None


def _some_edges(machine: Disjunctive, bounds: Bounds) -> Edges:
    """About a third of the pairs, ordered as their windows are."""
    starts = [str(x) for x, p in zip(machine.starts, machine.durations, strict=True) if p]
    starts.sort(key=lambda x: sum(bounds[x]))
    random = Random(len(starts))
    return {pair for pair in combinations(starts, 2) if random.random() < 0.4}


def _is_plain(machine: Disjunctive) -> bool:
    distinct = len(machine.names()) == len(machine.starts) <= _MAX_TASKS
    return distinct and has_fixed_sizes(machine) and all(int(p) >= 0 for p in machine.durations)


def _is_small(constraint: Cumulative | AllDifferent, bounds: Bounds) -> bool:
    """Whether the direct statement can try every value, and knows the constraint's every part."""
    if len(bounds) > _MAX_TASKS or any(ub - lb > _MAX_WIDTH for lb, ub in bounds.values()):
        return False
    if isinstance(constraint, AllDifferent):
        return len(set(constraint.vars)) == len(constraint.vars)
    if not has_fixed_sizes(constraint):
        return False
    sizes = [*constraint.durations, *constraint.demands, constraint.capacity]
    return len(bounds) == len(constraint.starts) and all(0 <= int(x) <= _MAX_WIDTH for x in sizes)


def _values_of(model: Model, constraint: Constraint) -> dict[str, list[int]] | None:
    """None if a domain is empty."""
    values = {
        name: [v for lb, ub in model.variables[name].ranges() for v in range(lb, ub + 1)]
        for name in constraint.names()
    }
    return values if all(values.values()) else None


def _no_edges(bounds: _Domains | None) -> _State:
    return None if bounds is None else (bounds, set())


def _outcome(state: _State, other: _State) -> str:
    if state is None:
        return "fails"
    if other is None:
        return "does not fail"
    parts = [
        f"{x} in {left if isinstance(left, list) else f'{left[0]}..{left[1]}'}"
        for x, left in state[0].items()
        if other[0][x] != left
    ]
    parts += [f"{a} before {b}" for a, b in sorted(state[1] - other[1])]
    return "leaves " + (", ".join(parts) or "those unordered")
