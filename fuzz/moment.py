"""A model in which a step from deep in a search happens at the root."""

import io
from contextlib import suppress

from ..traces import InputError, Model, TraceReader
from ..traces.literals import parse_literal
from ..traces.records import Assign, Backtrack, Conflict, Decide, Explain, Lemma, Prop, Var
from .transforms import ends


def model_at(model: Model, trace: bytes, line: int) -> Model | None:
    """Only the constraints that the step on this line cites, on the bounds that it saw."""
    levels: list[list[str]] = [[]]
    with suppress(InputError):
        for number, step in TraceReader(io.BytesIO(trace)):
            if number == line and isinstance(step, Prop | Conflict | Lemma | Explain):
                known = [lit for level in levels for lit in level] + list(step.reason)
                return _narrowed(model, step.by, [lit for lit in known if "@" not in lit])
            if isinstance(step, Decide):
                levels.append([step.lit])
            elif isinstance(step, Prop | Assign):
                levels[-1].append(step.lit)
            elif isinstance(step, Backtrack):
                del levels[step.level + 1 :]
    return None


def _narrowed(model: Model, by: tuple[str, ...], literals: list[str]) -> Model | None:
    cited = [constraint for name, constraint in model.constraints.items() if name in by]
    bounds = {x: ends(model.variables[x]) for constraint in cited for x in constraint.names()}
    for x, y, op, value in map(parse_literal, literals):
        if y is None and x in bounds:
            lb, ub = bounds[x]
            lb = max(lb, value) if op in (">=", "==") else lb
            ub = min(ub, value) if op in ("<=", "==") else ub
            bounds[x] = (lb, ub) if lb <= ub else bounds[x]
    return Model([*(Var(x, *pair) for x, pair in bounds.items()), *cited]) if bounds else None
