"""The work that is handed out: a round of cases, drawn by hypothesis.

A round depends on nothing but its own fields, so it can be run again when a worker is lost.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest
from random import Random
from typing import Final

from hypothesis import assume, given, seed, target
from hypothesis import strategies as st
from hypothesis.errors import FlakyFailure

from ...traces import Model
from ..case import Case, Coverage, Failing, FlatCase, Subject, Twin
from ..findings.causes import covering
from ..flatzinc.flat import Flat
from ..flatzinc.reducing import named
from ..solvers.interface import Offer
from ..solvers.running import HANG
from ..strategies import SOLVER_CONSTRAINTS
from ..strategies.choice import draw_shift, further_families, instances, small_instances
from ..strategies.configurations import Catalogue, draw_configuration, draw_limits
from ..strategies.drawing import FoundError, Stop, between, quiet_settings, rarely
from ..strategies.focused import any_of, around_one, searched
from ..transforms import Motion
from .sandbox import Sandbox, sandbox_for

EXAMPLES: Final = 60  # hypothesis varies what it has seen, so a longer round gets narrow
_FEW: Final = 2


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
    impatience: float  # the seconds that make a hang, once a hang has been found
    seeds: tuple[Flat, ...] = ()  # the user's own models
    slowest: float = 0.0  # the seconds of a run that ended
    refused: frozenset[str] = frozenset()


@dataclass
class Harvest:
    coverage: Coverage = field(default_factory=Coverage)
    failing: Failing | None = None


def offer_of(subject: Subject) -> Offer:
    return sandbox_for(subject).offer


def replay(subject: Subject, case: Case | FlatCase) -> Harvest:
    coverage, failing = sandbox_for(subject).examine(case)
    return Harvest(coverage, failing and named(failing) if isinstance(case, FlatCase) else failing)


def hunt(work: Round) -> Harvest:
    sandbox, harvest = sandbox_for(work.subject), Harvest()
    deadline = time.monotonic() + work.seconds
    seen: dict[tuple[str, str], Coverage] = {}  # hypothesis often varies only the twin

    def examine(case: Case) -> Coverage:
        key = repr(case.model), repr(case.options)
        if key not in seen:
            seen[key], failing = sandbox.examine(
                case, work.impatience if HANG in work.known else None
            )
            harvest.coverage.add(seen[key])
            if failing is not None and (cause := covering(failing.cause, work.known)):
                harvest.coverage.known[cause] += 1
            elif failing is not None:
                harvest.failing = failing
        done = harvest.coverage.cases >= work.examples or time.monotonic() >= deadline
        if done or harvest.failing is not None:
            raise Stop
        return seen[key]

    drive(work, sandbox, examine)
    return harvest


def _siblings(case: Case, coverage: Coverage, catalogue: Catalogue) -> Iterator[Case]:
    """A model on which a rule fires is hard to come by, so its other strategies get it too."""
    fired = coverage.explanations
    untried = {
        rule: [name for name in names if not fired[f"{rule}={name}"]]
        for rule, names in catalogue.items()
        if any(fired[f"{rule}={name}"] for name in names)
    }
    if not any(untried.values()):
        return
    explain = case.options.get("explain", {})
    model = Motion.of(case.model, case.twin.shift, mirror=case.twin.mirror).apply(case.model)
    options = case.options_for_any_model()
    options.pop("edges", None)  # some strategies need them
    if "time-table" in untried:  # only then can a factor extend another
        options["factorise"] = "call" if options.get("factorise") == "branch" else "branch"
    for names in zip_longest(*untried.values()):
        others = {rule: name for rule, name in zip(untried, names, strict=True) if name}
        yield Case(model=model, options=options | {"explain": explain | others})


def _steer(coverage: Coverage) -> None:
    """Towards conflicts and global rules. The scores level off, so that size alone gains little."""
    target(min(coverage.nogoods, 30), label="nogoods")
    by_rules = sum(count for label, count in coverage.explanations.items() if "=" in label)
    target(min(by_rules, 30), label="explanations by rules")


def drive(work: Round, sandbox: Sandbox, examine: Callable[[Case], Coverage]) -> None:
    """Give `examine` the round's cases, until it raises Stop or hypothesis has no more."""
    catalogue = sandbox.offer.catalogue

    def test(case: Case) -> None:
        coverage = examine(case)
        if not work.subject.pumpkin:  # which would only get slow
            _steer(coverage)
        for sibling in _siblings(case, coverage, catalogue):
            examine(sibling)

    with suppress(Stop, FoundError, FlakyFailure):
        for offset, (models, count) in enumerate(_stretches(work, sandbox)):
            drawn = given(_cases(models, catalogue, work))(test)
            database = work.database if count == EXAMPLES else None
            quiet_settings(count, database)(seed(work.seed + offset)(drawn))()


def _stretches(work: Round, sandbox: Sandbox) -> list[tuple[st.SearchStrategy[Model], int]]:
    """What to draw from, and how often. Hypothesis stays near what it has seen, so some rounds
    are a few cases from each of many families, which gives every type its turn."""
    if not work.subject.is_ours():
        mix = small_instances if work.subject.pumpkin else instances
        return [(mix(work.constraints, work.max_value), EXAMPLES)]
    basic = [name for name in work.constraints if name in SOLVER_CONSTRAINTS]
    further, random = further_families(work.constraints, work.max_value), Random(work.seed)
    families = [instances(basic, work.max_value) if basic else any_of(further)]
    for _, kind in sandbox.offer.propagators:
        stating = "" if isinstance(kind, str) else partial(sandbox.state, kind.name)
        alone = around_one(kind, stating)
        families += [alone, searched(alone, work.constraints), searched(alone, work.constraints)]
    if families[1:]:
        return [(any_of([*families, any_of(further)]), EXAMPLES)]
    if basic and random.random() > (0.5 if len(basic) < len(work.constraints) else 0.2):
        return [(families[0], EXAMPLES)]
    return [(_past_the_simplest(x), _FEW) for x in random.choices(further, k=EXAMPLES // 2)]


@st.composite
def _past_the_simplest(draw: st.DrawFn, models: st.SearchStrategy[Model]) -> Model:
    """Hypothesis always starts with the simplest draws, which would be the same case each time."""
    assume(between(draw, 0, 99))
    return draw(models)


@st.composite
def _cases(
    draw: st.DrawFn, models: st.SearchStrategy[Model], catalogue: Catalogue, work: Round
) -> Case:
    """With an empty catalogue, as for another solver, there are no options but Pumpkin's seed."""
    model = draw(models)
    options = (
        draw_configuration(draw, catalogue, model) | draw_limits(draw, model) if catalogue else {}
    )
    options |= {"seed": between(draw, 0, 3)} if work.subject.pumpkin else {}
    mirror = rarely(draw, 2)
    twin = Twin(
        options=draw_configuration(draw, catalogue, model) if catalogue else {},
        shift=draw_shift(draw, model, work.max_value, mirror=mirror),
        mirror=mirror,
        permutation=between(draw, 0, 9),
    )
    return Case(model=model, options=options, twin=twin)
