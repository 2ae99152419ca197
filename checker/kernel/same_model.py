"""For --model: whether a trace is about the model that the user means."""

from collections.abc import Iterator

from ...traces.model import Model
from ...traces.records import Declaration
from ..constraints import outline
from ..constraints.domains import lost_value, outside_domains


def mismatches(traced: Model, given: Model) -> Iterator[tuple[Declaration | None, str]]:
    """The trace's declaration that is at fault, if there is one, and what is wrong."""
    senses = {given.objective.var: given.objective.sense} if given.objective else {}
    for name, var in traced.variables.items():
        if name not in given.variables:
            yield var, f"the given model has no variable {name}"
        elif (lost := lost_value(given.variables[name], var, senses.get(name))) is not None:
            yield var, f"the trace's domain of {name} lacks the value {lost}"
    both = [Model(())] * 2 if traced.constraints == given.constraints else [traced, given]
    ours, theirs = ({outline(c): c for c in m.constraints.values()} for m in both)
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
        reported = outside_domains(traced, solution)
        return f"in the given model, {fault}" if fault and not reported else ""
    goal = "" if given.objective is None else given.objective.var
    if goal and lost_value(given.variables[goal], traced.variables[goal]) is not None:
        return (
            f"the trace narrows the objective {goal} and has no solution, so its claim "
            "is about the narrower model only; without --model, that claim is checked"
        )
    return ""
