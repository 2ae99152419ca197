"""The work that is handed out for a solver that reads FlatZinc."""

import time
from functools import partial
from itertools import islice
from random import Random
from typing import Final

from ..case import Failing, FlatCase
from ..findings.causes import parts_of
from ..flatzinc.drawing import Drawing, Plan
from ..flatzinc.reducing import Reducer, named, past_the_known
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
    plan = Plan(solver.configuration.library, solver.choices(), work.seeds, solver.evidence())
    drawing = Drawing(plan, work.constraints, work.max_value, Random(work.seed), coverage.set_aside)
    for case in islice(drawing.cases(), work.examples):
        brief = min(work.subject.case_timeout, max(work.impatience, 0.02 + 2 * coverage.slowest))
        has_hung = any(parts_of(cause)[0] == HANG for cause in work.known)
        seen, failing = sandbox.examine(case, brief if has_hung else None)
        coverage.add(seen)
        if failing is not None:
            attempt = partial(_attempt, work, brief if failing.cause == HANG else None, None)
            outcome = past_the_known(failing, work.known, attempt)
            if isinstance(outcome, str):
                coverage.known[outcome] += 1
            else:
                harvest.failing = _shrunk(work, outcome, brief)
        if harvest.failing is not None or time.monotonic() >= deadline:
            break
    return harvest


def _shrunk(work: Round, failing: Failing, brief: float) -> Failing | None:
    """None for a hang that was only a slow run. What fails just once is reported as it was."""
    is_hang = failing.cause == HANG
    if is_hang and _attempt(work, None, None, failing.flat_case()) is None:
        return None
    seconds = brief if is_hang else min(10 * brief, work.subject.case_timeout)
    reducer = Reducer(failing, partial(_attempt, work, seconds, None), _REDUCER_SECONDS)
    reducer.run()
    again = _attempt(work, None, None, reducer.best.flat_case())
    return named(again if again and again.cause == failing.cause else failing)


def shrink(work: Round, case: FlatCase) -> tuple[Harvest, bool]:
    """A user's own failing case, for `work.seconds`; and whether that was enough."""
    coverage, failing = sandbox_for(work.subject).examine(case, None, HANG)
    if failing is None:
        return Harvest(coverage), True
    reducer = Reducer(failing, partial(_attempt, work, None, failing.cause), work.seconds)
    done = reducer.run()
    return Harvest(coverage, named(reducer.best)), done


def _attempt(
    work: Round, seconds: float | None, sought: str | None, case: FlatCase
) -> Failing | None:
    return sandbox_for(work.subject).examine(case, seconds, sought)[1]
