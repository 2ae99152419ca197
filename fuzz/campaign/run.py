"""One run of the fuzzer: replay what was saved, then hand out rounds until the budget is spent."""

import math
import os
import secrets
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, Final, Literal

from ...console.outputs import require_writable_folder
from ...solver.loading import POSTS
from ...solver.options import CHOICES
from ...solver.registry import CONSTRAINT_OF
from ...traces import InputError
from ..case import Coverage, Failing
from ..findings import store
from ..findings.summary import Finding, Summary
from ..settings import (
    DEFAULT_SECONDS,
    Settings,
    constraints_of,
    max_value_of,
    require_in_scope,
    subject_of,
)
from ..shrinking.smallest import shrink
from . import rounds
from .pools import dask_pool, local_pool
from .sandbox import Offer

_MAX_FINDINGS: Final = 20  # one fault can show in any number of ways
_ANY_RULE: Final = "any rule"
# The labels that our solver's steps can have beside its rules', for each type of constraint.
_LABELS: Final = {
    "linear": ("linear", "precedence", "negative-cycle", "cycle", "nogood"),
    "clause": ("clause", "edge", "nogood"),
    "disjunctive": ("disjunctive", "precedence", "edge", "nogood"),
    "all_different": ("nogood",),
    **dict.fromkeys(("cumulative", "optional_cumulative"), ("nogood",)),
    **dict.fromkeys(("optional_disjunctive", "setup_disjunctive"), ("disjunctive",)),
    "offset_element": ("element",),
}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run, with what was found until then."""

    def __init__(self, summary: Summary) -> None:
        super().__init__()
        self.summary = summary


def fuzz(
    settings: Settings | None = None, *, progress: Callable[[Summary], None] | None = None
) -> Summary:
    """Replay the findings under `settings.out`, look for new ones, and save them there.

    `progress` is given the summary so far, twice a second. Raises InputError and OutputError.
    """
    settings = settings or Settings()
    for folder in filter(None, (settings.out, settings.database)):
        require_writable_folder(Path(folder))
    campaign = _Campaign(settings, progress)
    return campaign.run(store.saved_folders(campaign.out), hunting=True)


def replay(folder: str | os.PathLike[str], settings: Settings | None = None) -> Summary:
    """Run one saved finding on the solver that the settings name. Raises InputError."""
    if inside := store.saved_folders(Path(folder)):
        raise InputError(f"is no finding, but holds some, such as {inside[0].name}", str(folder))
    return _Campaign(settings or Settings(), None).run([Path(folder)], hunting=False)


class _Campaign:
    def __init__(self, settings: Settings, progress: Callable[[Summary], None] | None) -> None:
        self._settings = settings
        self._subject = subject_of(settings)
        self._progress = progress
        self.out = Path(settings.out)
        self._seed = secrets.randbits(32) if settings.seed is None else settings.seed
        self._round_seeds = Random(str(self._seed))
        self._started = time.monotonic()
        self._examples_left = math.inf if settings.examples is None else settings.examples
        untimed = DEFAULT_SECONDS if settings.examples is None else math.inf
        self._seconds = untimed if settings.time is None else settings.time
        self._deadline = self._started + self._seconds
        self._overtime = min(self._seconds, DEFAULT_SECONDS)  # to make up for shrinking
        self._pending: dict[Future[Any], Callable[[Any], None]] = {}
        self._coverage = Coverage()
        self._expected: list[str] = []
        self._findings: dict[str, Finding] = {}  # by folder
        self._passed: list[str] = []
        self._skipped: list[str] = []
        self._other_solver: list[str] = []

    def run(self, saved: list[Path], *, hunting: bool) -> Summary:
        address = self._settings.scheduler
        try:
            with dask_pool(address) if address else local_pool(self._settings.jobs) as pool:
                self._pool = pool
                offer = pool.call(rounds.offer_of, self._subject)
                self._constraints = constraints_of(self._settings, offer.types)
                for kind in set(offer.types) - set(self._constraints):
                    raise InputError(f"the plug-in's code never runs without {kind} constraints")
                for folder in saved:
                    self._replay(folder, strictly=not hunting)
                if hunting:
                    self._expected = self._labels(offer)
                    self._hunt()
        except KeyboardInterrupt:
            raise Interrupted(self._summary("interrupted")) from None
        return self._summary()

    def _replay(self, folder: Path, *, strictly: bool) -> None:
        origin = ""
        try:
            saved = store.load(folder)
            if saved.solver not in (None, store.solver_of(self._settings)):
                origin = f"; it was found with {saved.solver}"
            require_in_scope(saved.case.model, self._settings, self._constraints)
            harvest = self._pool.call(rounds.replay, self._subject, saved.case)
        except InputError as error:
            refusal = InputError(error.cause + origin, error.file or str(folder), error.line)
            if strictly:
                raise refusal from None
            self._skipped.append(str(refusal))
            return
        self._coverage.add(harvest.coverage)
        failing = harvest.failing
        if failing is None:
            self._passed.append(str(folder))
            self._other_solver += [f"{folder} passes here{origin}"] if origin else []
        elif strictly or (failing.cause == saved.cause and not origin):
            self._note(failing, folder, replayed=True)
        elif failing.cause not in self._causes():  # the old files tell another story
            self._note(failing, store.save(self.out, failing, self._settings), replayed=True)

    def _hunt(self) -> None:
        if self._seconds and self._examples_left and not self._has_enough():
            self._start_round()  # one case at least, however long it took to get here
        while self._pending or self._wants_more():
            while self._wants_more() and len(self._pending) < self._pool.slots():
                self._start_round()
            for future in self._pool.finished(self._pending):
                self._pending.pop(future)(future.result())
            if self._progress is not None:
                self._progress(self._summary())

    def _has_enough(self) -> bool:
        first = self._settings.first or self._settings.fault is not None
        return len(self._causes()) >= (1 if first else _MAX_FINDINGS)

    def _wants_more(self) -> bool:
        in_budget = self._examples_left > 0 and time.monotonic() < self._deadline
        return in_budget and not self._has_enough()

    def _causes(self) -> frozenset[str]:
        return frozenset(finding.cause for finding in self._findings.values())

    def _start_round(self) -> None:
        settings = self._settings
        work = rounds.Round(
            subject=self._subject,
            constraints=self._constraints,
            max_value=max_value_of(settings),
            seed=self._round_seeds.getrandbits(64),
            examples=int(min(self._examples_left, rounds.EXAMPLES)),
            seconds=self._deadline - time.monotonic(),
            known=self._causes(),
            database=None if settings.database is None else os.path.abspath(settings.database),
            impatience=self._impatience(),
        )
        self._examples_left -= work.examples
        self._pending[self._pool.submit(rounds.hunt, work)] = lambda got: self._reap(work, got)

    def _reap(self, work: rounds.Round, harvest: rounds.Harvest) -> None:
        """A finding is saved at once, and again when it has been shrunk."""
        self._coverage.add(harvest.coverage)
        self._examples_left += work.examples - harvest.coverage.cases
        failing = harvest.failing
        if failing is None or failing.cause in self._causes() or self._has_enough():
            return
        raw = store.save(self.out, failing, self._settings)
        self._note(failing, raw, replayed=False)
        shrinking = self._pool.submit(shrink, replace(work, impatience=self._impatience()), failing)
        self._pending[shrinking] = partial(self._replace, raw, time.monotonic())

    def _impatience(self) -> float:
        """Each hang costs its whole time limit, so after the first a run counts as one sooner."""
        return min(self._subject.case_timeout, 0.02 + 2 * self._coverage.slowest)

    def _replace(self, raw: Path, since: float, shrunk: Failing) -> None:
        regained = min((time.monotonic() - since) / self._pool.slots(), self._overtime)
        self._overtime -= regained
        self._deadline += regained
        folder = store.save(self.out, shrunk, self._settings)
        if folder != raw:
            del self._findings[str(raw)]
            self._note(shrunk, folder, replayed=False)
            if str(raw) not in self._passed:  # or it was an earlier run's
                store.discard(raw)

    def _note(self, failing: Failing, folder: Path, *, replayed: bool) -> None:
        finding = store.describe(failing, folder, self._settings, replayed=replayed)
        self._findings[str(folder)] = finding

    def _labels(self, offer: Offer) -> list[str]:
        """What should fire. Of another solver's rules nothing is known, so any one will do."""
        settings = self._settings
        if settings.answers_only:
            return []
        if not self._subject.is_ours():
            return [_ANY_RULE]
        labels = [label for label, _ in offer.propagators]
        if len(labels) == len(offer.types) > 0:  # plug-ins with propagators alone
            return labels
        for name in self._constraints:
            own = name.replace("_", "-") if name in POSTS else "decomposition"
            labels += _LABELS.get(name, (own,))
        for rule, names in offer.catalogue.items():
            if CONSTRAINT_OF.get(rule, "disjunctive") in self._constraints:
                labels += [f"{rule}={name}" for name in names]
        return sorted(set(labels))

    def _summary(self, otherwise: Literal["clean", "interrupted"] = "clean") -> Summary:
        coverage = self._coverage
        fired = coverage.explanations
        silent = [
            label for label in self._expected if not (fired if label == _ANY_RULE else fired[label])
        ]
        ours = self._expected and self._subject.is_ours()
        expected = [
            f"{name}={value}" for name in ("search", "branching") for value in CHOICES[name]
        ]
        searches = {label: coverage.searches[label] for label in expected if ours}
        counts = dict.fromkeys(silent, 0) | fired
        return Summary(
            status="findings" if self._findings else otherwise,
            seed=self._seed,
            seconds=round(time.monotonic() - self._started, 3),
            examples=coverage.cases,
            gave_up=coverage.gave_up,
            brute_forced=coverage.brute_forced,
            fixpoints=coverage.fixpoints,
            nogoods=coverage.nogoods,
            explanations=dict(sorted(counts.items())),
            searches=searches,
            never_fired=silent + [label for label, count in searches.items() if not count],
            findings=list(self._findings.values()),
            passed=list(self._passed),
            skipped=list(self._skipped),
            other_solver=list(self._other_solver),
        )
