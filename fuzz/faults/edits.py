"""Faults in learning and in logging, made by editing a sound trace."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from msgspec.structs import replace

from ...solver import Options
from ...traces import Model
from ...traces.literals import Literal, parse_literal
from ...traces.records import (
    Backtrack,
    Decide,
    End,
    Explain,
    Forget,
    Learn,
    Prop,
    Solution,
    Step,
)
from .fault import Fault

Steps = list[Step]


class Edit(Fault):
    """It applies only to runs that have all of the `options`."""

    def __init__(
        self,
        function: Callable[[Steps, Model], Iterator[Step]],
        options: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(function)
        self._function = function
        self._options = options or {}

    def edit(self, steps: Steps, model: Model, options: Options) -> Steps:
        applies = all(getattr(options, name) == value for name, value in self._options.items())
        return list(self._function(steps, model)) if applies else steps


@Edit
def wrong_constraint_cited(steps: Steps, model: Model) -> Iterator[Step]:
    """Every step on a machine cites the model's first machine."""
    machines = [name for name, c in model.constraints.items() if c.type == "disjunctive"]
    for step in steps:
        if isinstance(step, Prop):
            step = replace(step, by=tuple(machines[0] if n in machines else n for n in step.by))
        yield step


@Edit
def reason_undone_by_backtrack(steps: Steps, _: Model) -> Iterator[Step]:
    """A nogood propagates with all its other literals and the decision that was just undone."""
    decision = None
    for before, step in pairwise([None, *steps]):
        assert step is not None
        if isinstance(step, Decide):
            decision = step.lit
        elif isinstance(before, Backtrack) and isinstance(step, Prop) and decision:
            step = replace(step, reason=(*step.reason, decision))
        yield step


@Edit
def lazy_reason_from_later(steps: Steps, _: Model) -> Iterator[Step]:
    """A lazy explanation also names the newest literal of the trail."""
    newest: tuple[str, ...] = ()
    for step in steps:
        if isinstance(step, Prop):
            newest = step.reason[-1:]
        yield replace(step, reason=step.reason + newest) if isinstance(step, Explain) else step


@Edit
def objective_bound_used_early(steps: Steps, _: Model) -> Iterator[Step]:
    """A solution is written only after the first propagation that relies on it."""
    held: Steps = []
    for step in steps:
        if isinstance(step, Solution):
            held.append(step)
            continue
        if not isinstance(step, Backtrack | Prop):
            yield from held
            held.clear()
        yield step


@Edit
def decision_dropped_from_nogood(steps: Steps, _: Model) -> Iterator[Step]:
    """The first decision is taken for a fact, and left out of nogoods."""
    first, level = None, 0
    for step in steps:
        if isinstance(step, Decide):
            first, level = step.lit if level == 0 else first, level + 1
        elif isinstance(step, Backtrack):
            level = step.level
        elif isinstance(step, Learn):
            step = replace(step, nogood=step.nogood[:1] + _without(step.nogood[1:], first))
        yield step


def _without(literals: tuple[str, ...], gone: str | None) -> tuple[str, ...]:
    return tuple(literal for literal in literals if literal != gone)


@Edit
def minimised_through_own_ancestor(steps: Steps, _: Model) -> Iterator[Step]:
    """A bound leaves a nogood because a later bound on its own variable implies it."""
    derived: list[Literal] = []  # since the last nogood
    for step in steps:
        if isinstance(step, Prop):
            derived.append(parse_literal(step.lit))
        elif isinstance(step, Learn):
            kept = [
                text for text in step.nogood if not _has_descendant(parse_literal(text), derived)
            ]
            step, derived = replace(step, nogood=tuple(kept or step.nogood)), []
        yield step


def _has_descendant(bound: Literal, derived: list[Literal]) -> bool:
    sign = 1 if bound.op == ">=" else -1
    same_view = [later for later in derived if later[:3] == bound[:3]]
    return bound.y is None and any(sign * later.value > sign * bound.value for later in same_view)


@Edit
def forgotten_nogood_used(steps: Steps, _: Model) -> Iterator[Step]:
    """Each nogood is forgotten when the next is learned, yet still propagates."""
    last = None
    for step in steps:
        if isinstance(step, Learn):
            yield from [Forget((last,))] if last else []
            last = step.id
        yield step


@Edit
def solution_no_better(steps: Steps, model: Model) -> Iterator[Step]:
    """The best solution is found a second time."""
    solutions = [step for step in steps if isinstance(step, Solution)]
    yield from steps[:-1] + (solutions[-1:] if model.objective else []) + steps[-1:]


@Edit
def optimal_without_refutation(steps: Steps, _: Model) -> Iterator[Step]:
    """The claim is made as soon as the root fails, with no empty nogood."""
    yield from (step for step in steps if not isinstance(step, Learn) or step.nogood)


@Edit
def bound_overclaimed(steps: Steps, model: Model) -> Iterator[Step]:
    """A search that a limit has stopped claims a bound one better than it has proved."""
    gain = -1 if model.objective and model.objective.sense == "max" else 1
    for step in steps:
        if isinstance(step, End) and step.bound is not None and step.status != "optimal":
            step = replace(step, bound=step.bound + gain)
        yield step


@Edit
def objective_misreported(steps: Steps, model: Model) -> Iterator[Step]:
    """The claim gives the objective of the first solution."""
    solutions = [step for step in steps if isinstance(step, Solution)]
    for step in steps:
        if isinstance(step, End) and model.objective and solutions:
            step = replace(step, objective=solutions[0].values[model.objective.var])
        yield step
