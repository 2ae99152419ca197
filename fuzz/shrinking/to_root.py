"""A model in which a step from deep in a search happens at the root."""

import io
from contextlib import suppress

from ...traces import InputError, Model, TraceReader
from ...traces.literals import Literal, parse_literal
from ...traces.records import Assign, Backtrack, Conflict, Decide, End, Explain, Lemma, Prop, Var
from ..transforms import ends


def models_at(model: Model, trace: bytes, line: int | None) -> list[Model]:
    """Only the constraints that the step on this line cites, on the bounds that it saw.

    For a trace that a crash has cut short, each constraint alone, on the last bounds.
    """
    levels: list[list[str]] = [[]]
    cited: list[tuple[str, ...]] = [(name,) for name in model.constraints]
    with suppress(InputError):
        for number, step in TraceReader(io.BytesIO(trace)):
            if number == line and isinstance(step, Prop | Conflict | Lemma | Explain):
                levels.append([lit for lit in step.reason if "@" not in lit])
                cited = [step.by]
                break
            if number == line or isinstance(step, End):
                return []
            if isinstance(step, Decide):
                levels.append([step.lit])
            elif isinstance(step, Prop | Assign):
                levels[-1].append(step.lit)
            elif isinstance(step, Backtrack):
                del levels[step.level + 1 :]
        known = [parse_literal(lit) for level in levels for lit in level]
        return [moment for by in cited if (moment := _narrowed(model, by, known))]
    return []


def _narrowed(model: Model, by: tuple[str, ...], literals: list[Literal]) -> Model | None:
    cited = [constraint for name, constraint in model.constraints.items() if name in by]
    bounds = {x: ends(model.variables[x]) for constraint in cited for x in constraint.names()}
    for x, y, op, value in literals:
        if y is None and x in bounds:
            lb, ub = bounds[x]
            lb = max(lb, value) if op in (">=", "==") else lb
            ub = min(ub, value) if op in ("<=", "==") else ub
            bounds[x] = (lb, ub) if lb <= ub else bounds[x]
    return Model([*(Var(x, *pair) for x, pair in bounds.items()), *cited]) if bounds else None
