"""The work that is handed out for a solver that reads FlatZinc."""

import time
from dataclasses import replace
from functools import partial
from itertools import islice
from random import Random
from typing import Final

from ..case import Failing, FlatCase
from ..findings.causes import parts_of
from ..flatzinc.drawing import Drawing, Plan
from ..flatzinc.reducing import Reducer, named, past_the_known
from ..flatzinc.variations import up_to_a_solution
from ..solvers.flatzinc import FlatZinc
from ..solvers.kinds import solver_of
from ..solvers.running import HANG
from .rounds import Harvest, Round
from .sandbox import sandbox_for

EXAMPLES: Final = 150
_REDUCER_SECONDS: Final = 20.0


def hunt(work: Round) -> Harvest:
    """A cause is known only when its case is small, so what it finds is already shrunk."""
    solver, sandbox, harvest = solver_of(work.subject), sandbox_for(work.subject), Harvest()
    assert isinstance(solver, FlatZinc)
    coverage, deadline = harvest.coverage, time.monotonic() + work.seconds
    refused = set(work.refused)
    plan = Plan(solver.library, solver.choices(), work.seeds, solver.evidence(), refused)
    drawing = Drawing(plan, work.constraints, work.max_value, Random(work.seed), coverage.set_aside)
    has_hung = any(parts_of(cause)[0] == HANG for cause in work.known)
    for case in islice(drawing.cases(), work.examples):
        slowest, limit = max(work.slowest, coverage.slowest), work.subject.case_timeout
        brief = min(0.05 + 2 * slowest, limit) if slowest else limit  # each hang costs all of it
        seen, failing = sandbox.examine(case, brief if has_hung else None)
        coverage.add(seen)
        coverage.types[drawing.kind] += not seen.gave_up
        refused.update(coverage.refused_twice())
        outcome = None if failing is None else _followed_up(work, failing, brief)
        if isinstance(outcome, str):
            coverage.known[outcome] += 1
        elif outcome is not None:
            harvest.failing = outcome
        if harvest.failing is not None or time.monotonic() >= deadline:
            break
    return harvest


def _followed_up(work: Round, failing: Failing, brief: float) -> Failing | str | None:
    """The shrunk failure, or a known cause; or None for a hang that was only a slow run."""
    seconds = brief if failing.cause == HANG else min(10 * brief, work.subject.case_timeout)
    attempt = partial(_attempt, work, seconds, None)
    outcome = past_the_known(failing, work.known, attempt)
    if isinstance(outcome, str):
        return outcome
    if outcome.cause == HANG:
        in_full = _attempt(work, None, None, outcome.flat_case())
        if in_full is None or in_full.cause != HANG:
            return None if in_full is None else _followed_up(work, in_full, brief)
        outcome = in_full
    reducer = Reducer(outcome, attempt, _REDUCER_SECONDS)
    reducer.run()
    again = _attempt(work, None, None, reducer.best.flat_case())
    return named(again if again and again.cause == outcome.cause else outcome)


def shrink(work: Round, case: FlatCase) -> tuple[Harvest, bool]:
    """A user's own failing case, for `work.seconds`; and whether that was enough."""
    solver = solver_of(work.subject)
    coverage, failing = sandbox_for(work.subject).examine(case, None, HANG)
    if failing is None and isinstance(solver, FlatZinc) and solver.evidence() == "log":
        failing = _attempt(work, None, HANG, replace(case, flat=up_to_a_solution(case.flat)))
    if failing is None:
        return Harvest(coverage), True
    reducer = Reducer(failing, partial(_attempt, work, None, failing.cause), work.seconds)
    done = reducer.run()
    return Harvest(coverage, named(reducer.best)), done


def _attempt(
    work: Round, seconds: float | None, sought: str | None, case: FlatCase
) -> Failing | None:
    return sandbox_for(work.subject).examine(case, seconds, sought)[1]
