"""Faults of one search or one branching, made by editing the traces that it writes."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from msgspec.structs import replace

from ...traces import Model
from ...traces.literals import parse_literal
from ...traces.records import Decide, Learn, Step
from .edits import Edit, Steps

Editor = Callable[[Steps, Model], Iterator[Step]]


def _under(**options: str) -> Callable[[Editor], Edit]:
    return lambda function: Edit(function, options)


@_under(search="backjumping")
def jump_too_far(steps: Steps, _: Model) -> Iterator[Step]:
    """When two branches' explanations are combined, the literal of the next level is lost."""
    for step in steps:
        if isinstance(step, Learn):
            step = replace(step, nogood=step.nogood[:1] + step.nogood[2:])
        yield step


@_under(search="chronological")
def second_branch_skipped(steps: Steps, _: Model) -> Iterator[Step]:
    """One failed branch is taken to refute its parent too."""
    for step in steps:
        yield replace(step, nogood=step.nogood[1:]) if isinstance(step, Learn) else step


@_under(branching="smallest-start")
def start_fixed_too_early(steps: Steps, _: Model) -> Iterator[Step]:
    """The first decision starts a task one step before it can start."""
    first = next((step for step in steps if isinstance(step, Decide)), None)
    for step in steps:
        if isinstance(step, Decide) and step is first:
            lit = parse_literal(step.lit)
            step = Decide(str(lit._replace(value=lit.value - 1))) if lit.y is None else step
        yield step


@_under(branching="first-on-tightest")
def candidate_edges_unlogged(steps: Steps, _: Model) -> Iterator[Step]:
    """Only the first of a candidate's edges is logged as a decision."""
    edges = [None, *(_edge_decided(step) for step in steps if isinstance(step, Decide))]
    repeats = iter([bool(a and b and a[0] == b[0]) for a, b in pairwise(edges)])
    for step in steps:
        if not (isinstance(step, Decide) and next(repeats)):
            yield step


@_under(branching="longest-pair")
def pair_logged_reversed(steps: Steps, _: Model) -> Iterator[Step]:
    """A pair is logged in the order that was not taken."""
    for step in steps:
        if isinstance(step, Decide) and _edge_decided(step):
            x, y, op, value = parse_literal(step.lit)
            step = Decide(f"{x}-{y}>={value + 1}" if op == "<=" else f"{x}-{y}<={value - 1}")
        yield step


def _edge_decided(step: Decide) -> tuple[str, str] | None:
    """The task that comes first, and the other."""
    x, y, op, _ = parse_literal(step.lit)
    return None if y is None else (x, y) if op == "<=" else (y, x)
