"""For --model: whether a trace is about the model that the user means."""

from bisect import bisect_right
from collections.abc import Iterator

from ...traces.model import Model
from ...traces.records import Declaration, Var
from ..constraints import outline, outside_domains


def mismatches(traced: Model, given: Model) -> Iterator[tuple[Declaration | None, str]]:
    """The trace's declaration that is at fault, if there is one, and what is wrong."""
    for name, var in traced.variables.items():
        if name not in given.variables:
            yield var, f"the given model has no variable {name}"
        elif (lost := _lost_value(_uncapped(var, given), var)) is not None:
            yield var, f"the trace's domain of {name} lacks the value {lost}"
    ours, theirs = ({outline(c): c for c in m.constraints.values()} for m in (traced, given))
    for c in [c for key, c in ours.items() if key not in theirs]:
        how = "differs from its namesake in" if c.id in given.constraints else "is like none of"
        yield c, f"the constraint {c.id} {how} the given model"
    if traced.objective != given.objective:
        yield traced.objective, "the objective is not that of the given model"
    lacked = [f"variable {name}" for name in given.variables if name not in traced.variables]
    lacked += [f"given model's constraint {c.id}" for key, c in theirs.items() if key not in ours]
    yield from ((None, f"the trace lacks the {what}") for what in lacked)


def fault_of_outcome(traced: Model, given: Model, solution: dict[str, int] | None) -> str:
    """Wider domains or a capped objective are harmless only with a solution of the given model."""
    if solution is not None:
        # An optimum or a bound is only about the range that is assumed for a `var int`.
        free = set(() if given.objective else given.unbounded)
        fault = outside_domains(given, {x: v for x, v in solution.items() if x not in free})
        return (
            f"in the given model, {fault}"
            if fault and not outside_domains(traced, solution)
            else ""
        )
    goal = "" if given.objective is None else given.objective.var
    if goal and _lost_value(given.variables[goal].ranges(), traced.variables[goal]) is not None:
        return (
            f"the trace narrows the objective {goal} and has no solution, so its claim "
            "is about the narrower model only; without --model, that claim is checked"
        )
    return ""


def _uncapped(var: Var, given: Model) -> list[tuple[int, int]]:
    """The given domain; for the objective, without the values worse than all that `var` allows."""
    ranges, allowed = given.variables[var.name].ranges(), var.ranges()
    if given.objective is None or given.objective.var != var.name:
        return ranges
    if given.objective.sense == "min":
        return [
            (lo, min(hi, allowed[-1][1])) for lo, hi in ranges if allowed and lo <= allowed[-1][1]
        ]
    return [(max(lo, allowed[0][0]), hi) for lo, hi in ranges if allowed and hi >= allowed[0][0]]


def _lost_value(wanted: list[tuple[int, int]], var: Var) -> int | None:
    """A wanted value that the variable's domain lacks."""
    ranges = var.ranges()
    for lo, hi in wanted:
        index = bisect_right(ranges, lo, key=lambda pair: pair[0]) - 1
        if index < 0 or ranges[index][1] < hi:
            return lo if index < 0 else max(lo, ranges[index][1] + 1)
    return None
