"""The work that is handed out: hunt through a round of cases, or shrink what one has found.

A round depends on nothing but its own fields, so it can be run again when a worker is lost.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Final

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings, target
from hypothesis import strategies as st
from hypothesis.database import DirectoryBasedExampleDatabase
from hypothesis.errors import FlakyFailure

from ..traces import Model
from .case import Case, Coverage, Failing, Subject, Twin
from .reducer import reduce, weight
from .sandbox import Sandbox, sandbox_for
from .solvers import HANG
from .strategies.choice import draw_shift, instances
from .strategies.drawing import between, rarely
from .strategies.settings import Catalogue, draw_configuration, draw_limits

_SHRINK_SECONDS: Final = 25.0
_REFUSED_SHRINKS: Final = 300  # in a row; then the reducer is the better use of the time


@dataclass(frozen=True, kw_only=True)
class Round:
    """It stops early after `seconds`, or at a cause that is not `known`."""

    subject: Subject
    constraints: tuple[str, ...]
    max_value: int
    seed: int
    examples: int
    seconds: float
    known: frozenset[str]
    database: str | None


@dataclass
class Harvest:
    coverage: Coverage = field(default_factory=Coverage)
    failing: Failing | None = None


class _Stop(BaseException):
    """Hypothesis lets it through, where it would take an Exception for a failure."""


class _FoundError(Exception):
    pass


def catalogue_of(subject: Subject) -> Catalogue:
    return sandbox_for(subject).catalogue


def replay(subject: Subject, case: Case) -> Harvest:
    return Harvest(*sandbox_for(subject).examine(case))


def hunt(work: Round) -> Harvest:
    sandbox, harvest = sandbox_for(work.subject), Harvest()
    deadline = time.monotonic() + work.seconds

    def visit(case: Case) -> None:
        coverage, failing = sandbox.examine(case)
        harvest.coverage.add(coverage)
        if failing is not None and failing.cause not in work.known:
            harvest.failing = failing
        done = harvest.coverage.cases >= work.examples or time.monotonic() >= deadline
        if done or harvest.failing is not None:
            raise _Stop
        _steer(coverage)

    _drive(work, sandbox, visit)
    return harvest


def shrink(work: Round, found: Failing, slowest: float) -> Failing:
    """Run the round again for hypothesis to shrink this cause, then reduce what is left."""
    sandbox, best, refused = sandbox_for(work.subject), found, 0
    started = time.monotonic()
    # Each hang costs its whole time limit, so meanwhile a run counts as one much sooner.
    seconds = min(work.subject.case_timeout, 0.05 + 3 * slowest) if found.cause == HANG else None

    def attempt(case: Case) -> tuple[Coverage, Failing | None]:
        coverage, failing = sandbox.examine(case, seconds)
        return coverage, failing if failing and failing.cause == found.cause else None

    def visit(case: Case) -> None:
        nonlocal best, refused
        coverage, failing = attempt(case)
        refused += best is not found
        if failing is not None and weight(failing.case) <= weight(best.case):
            best, refused = failing, 0 if weight(failing.case) < weight(best.case) else refused
        if refused > _REFUSED_SHRINKS or time.monotonic() > started + _SHRINK_SECONDS / 3:
            raise _Stop
        _steer(coverage)
        if failing is not None:
            raise _FoundError

    _drive(work, sandbox, visit)
    best = reduce(best, lambda case: attempt(case)[1], started + _SHRINK_SECONDS)
    confirmed = sandbox.examine(best.case)[1]
    return confirmed if confirmed and confirmed.cause == found.cause else found


def _steer(coverage: Coverage) -> None:
    """Towards conflicts and global rules. The scores level off, so that size alone gains little."""
    target(min(coverage.nogoods, 30), label="nogoods")
    by_rules = sum(count for label, count in coverage.explanations.items() if "=" in label)
    target(min(by_rules, 30), label="explanations by rules")


def _drive(work: Round, sandbox: Sandbox, visit: Callable[[Case], None]) -> None:
    @settings(  # above `seed`, which would turn the database off
        settings.get_profile("default"),
        max_examples=work.examples,
        database=DirectoryBasedExampleDatabase(work.database) if work.database else None,
        phases=[Phase.reuse, Phase.generate, Phase.target, Phase.shrink],
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @seed(work.seed)
    @given(_cases(instances(work.constraints, work.max_value), sandbox.catalogue, work.max_value))
    def test(case: Case) -> None:
        visit(case)

    with suppress(_Stop, _FoundError, FlakyFailure):
        test()


@st.composite
def _cases(
    draw: st.DrawFn, models: st.SearchStrategy[Model], catalogue: Catalogue, max_value: int
) -> Case:
    """With an empty catalogue, as for a command, there are no options."""
    model = draw(models)
    options = draw_configuration(draw, catalogue) | draw_limits(draw, model) if catalogue else {}
    mirror = rarely(draw, 2)
    twin = Twin(
        options=draw_configuration(draw, catalogue) if catalogue else {},
        shift=draw_shift(draw, model, max_value, mirror=mirror),
        mirror=mirror,
        permutation=between(draw, 0, 9),
    )
    return Case(model=model, options=options, twin=twin)
