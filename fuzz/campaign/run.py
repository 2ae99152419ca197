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
from ...solver.options import CHOICES
from ...traces import InputError
from ...traces.errors import quote
from ..case import Case, Coverage, Failing, FlatCase
from ..findings import store
from ..findings.causes import covering
from ..findings.summary import Finding, Summary
from ..flatzinc.flat import Flat
from ..flatzinc.seeds import load_flat
from ..settings import (
    DEFAULT_SECONDS,
    Settings,
    constraints_of,
    max_value_of,
    require_in_scope,
    subject_of,
)
from ..shrinking import smallest
from ..solvers.flatzinc import FlatZinc
from ..solvers.kinds import solver_of
from ..solvers.limits import require_posix
from . import flat_rounds, rounds
from .expected import ANY_RULE, expected_labels
from .pools import dask_pool, local_pool

_MAX_FINDINGS: Final = 20  # one fault can show in any number of ways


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
    return campaign.run(campaign.hunt)


def replay(folder: str | os.PathLike[str], settings: Settings | None = None) -> Summary:
    """Run one saved finding on the solver that the settings name. Raises InputError."""
    if inside := store.saved_folders(Path(folder)):
        raise InputError(f"is no finding, but holds some, such as {inside[0].name}", str(folder))
    campaign = _Campaign(settings or Settings(), None)
    return campaign.run(partial(campaign.replay, Path(folder), strictly=True))


def shrink(
    model: str | os.PathLike[str],
    settings: Settings,
    *,
    progress: Callable[[Summary], None] | None = None,
) -> Summary:
    """Reduce FlatZinc on which the settings' solver fails, and save it as a finding.

    It goes on until no step helps, or for `settings.time`. Raises InputError and OutputError.
    """
    require_writable_folder(Path(settings.out))
    campaign = _Campaign(settings, progress)
    return campaign.run(partial(campaign.shrink, os.fspath(model)))


class _Campaign:
    def __init__(self, settings: Settings, progress: Callable[[Summary], None] | None) -> None:
        require_posix()
        self._settings = settings
        self._subject = subject_of(settings)
        self._solver = solver_of(self._subject)
        self._marked = frozenset(
            x for text in settings.known for x in store.causes_in(text, self._subject.builtins)
        )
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
        self._seeds: tuple[Flat, ...] = ()
        self._made: set[str] = set()  # the folders that were not there before

    def run(self, work: Callable[[], None]) -> Summary:
        address = self._settings.scheduler
        try:
            with dask_pool(address) if address else local_pool(self._settings.jobs) as pool:
                self._pool = pool
                offer = self._offer = pool.call(rounds.offer_of, self._subject)
                self._constraints = constraints_of(self._settings, offer.types)
                for kind in set(offer.types) - set(self._constraints):
                    raise InputError(f"the plug-in's code never runs without {kind} constraints")
                work()
        except KeyboardInterrupt:
            raise Interrupted(self._summary("interrupted")) from None
        return self._summary()

    def replay(self, folder: Path, *, strictly: bool) -> None:
        origin = ""
        try:
            saved = store.load(folder, self._subject.builtins)
            if saved.solver not in (None, self._solver.name()):
                origin = f"; it was found with {saved.solver}"
            self._require_in_scope(saved.case)
            harvest = self._pool.call(rounds.replay, self._subject, saved.case)
            if isinstance(saved.case, FlatCase) and harvest.coverage.gave_up:
                why = next(iter(harvest.coverage.set_aside), "the solver gave no answer")
                raise InputError(f"it was not judged: {why}")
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
        elif not strictly and (cause := covering(failing.cause, self._marked)):
            self._coverage.known[cause] += 1
        elif strictly or (failing.cause == saved.cause and not origin):
            self._note(failing, folder, replayed=True)
        elif not self._is_known(failing):  # the old files tell another story
            self._note(failing, self._save(failing), replayed=True)

    def _require_in_scope(self, case: Case | FlatCase) -> None:
        """Nothing saved reaches a command line, unless this run names it too."""
        if isinstance(case, Case):
            require_in_scope(case.model, self._settings, self._constraints)
        elif isinstance(self._solver, FlatZinc):
            for flag in set(case.flags).difference(*self._solver.choices()):
                raise InputError(f"it needs the flag {quote(flag)}, which is not among --vary")

    def shrink(self, path: str) -> None:
        """In ever longer spells, each of which is saved."""
        if not isinstance(self._solver, FlatZinc):
            raise InputError("--shrink needs --solver or --fzn-command")
        choices = self._solver.choices()
        if any(len(ways) != 1 for ways in choices):
            raise InputError("with --shrink, each --vary is one flag that the failure may need")
        flat = load_flat(path, self._solver.library, self._settings.data)
        case, spell, done = FlatCase(flat, tuple(ways[0] for ways in choices)), 5.0, False
        deadline = math.inf if self._settings.time is None else self._deadline
        while not done and (not self._findings or time.monotonic() < deadline):
            work = replace(self._round(1), seconds=min(spell, deadline - time.monotonic()))
            harvest, done = self._pool.call(flat_rounds.shrink, work, case)
            self._coverage, spell = harvest.coverage, 2 * spell
            if harvest.failing is not None:
                case = harvest.failing.flat_case()
                self._supersede(list(self._findings), harvest.failing)
                self._report_progress()
        if not self._findings:
            why = "".join(f"; {why}" for why in self._coverage.set_aside)
            raise InputError(f"the solver is not seen to fail on it{why}", path)
        if not done:
            self._coverage.set_aside["--time ran out, and it may shrink further"] += 1

    def hunt(self) -> None:
        settings = self._settings
        if settings.model is not None and isinstance(self._solver, FlatZinc):
            path = os.fspath(settings.model)
            self._seeds = (load_flat(path, self._solver.library, settings.data),)
            if not any(c.names() for c in self._seeds[0].constraints):
                raise InputError("it has no constraint to make a case from", path)
        for folder in store.saved_folders(self.out):
            self.replay(folder, strictly=False)
        self._expected = expected_labels(self._solver, self._offer, self._constraints)
        if self._seconds and self._examples_left and not self._has_enough():
            self._start_round()  # one case at least, however long it took to get here
        while self._pending or self._wants_more():
            while self._wants_more() and len(self._pending) < self._pool.slots():
                self._start_round()
            for future in self._pool.finished(self._pending):
                self._pending.pop(future)(future.result())
            self._report_progress()

    def _report_progress(self) -> None:
        if self._progress is not None:
            self._progress(self._summary())

    def _has_enough(self) -> bool:
        first = self._settings.first or self._settings.fault is not None
        most = _MAX_FINDINGS * (5 if self._subject.reads_flatzinc() else 1)
        return len(self._causes()) >= (1 if first else most)

    def _wants_more(self) -> bool:
        in_budget = self._examples_left > 0 and time.monotonic() < self._deadline
        return in_budget and not self._has_enough()

    def _causes(self) -> frozenset[str]:
        return frozenset(finding.cause for finding in self._findings.values())

    def _is_known(self, failing: Failing) -> bool:
        return covering(failing.cause, self._causes() | self._marked) is not None

    def _start_round(self) -> None:
        kind = flat_rounds if self._subject.reads_flatzinc() else rounds
        work = self._round(int(min(self._examples_left, kind.EXAMPLES)))
        self._examples_left -= work.examples
        self._pending[self._pool.submit(kind.hunt, work)] = partial(self._reap, work)

    def _round(self, examples: int) -> rounds.Round:
        settings = self._settings
        return rounds.Round(
            subject=self._subject,
            constraints=tuple(sorted(self._constraints, key=self._coverage.types.__getitem__)),
            max_value=max_value_of(settings),
            seed=self._round_seeds.getrandbits(64),
            examples=examples,
            seconds=self._deadline - time.monotonic(),
            known=self._causes() | self._marked,
            database=None if settings.database is None else os.path.abspath(settings.database),
            impatience=self._impatience(),
            seeds=self._seeds,
            slowest=self._coverage.slowest,
            refused=self._coverage.refused_twice(),
        )

    def _reap(self, work: rounds.Round, harvest: rounds.Harvest) -> None:
        """A finding is saved at once, and again when it has been shrunk."""
        self._coverage.add(harvest.coverage)
        self._examples_left += work.examples - harvest.coverage.cases
        failing = harvest.failing
        if self._subject.reads_flatzinc() and not harvest.coverage.cases:
            why = next(iter(self._coverage.set_aside), "the model has no solution to start from")
            raise InputError(f"no case can be made: {why}")
        if failing is None or self._is_known(failing) or self._has_enough():
            return
        if isinstance(failing.case, FlatCase):  # it is shrunk, and may need less than earlier ones
            causes = {folder: finding.cause for folder, finding in self._findings.items()}
            self._supersede([x for x in causes if covering(causes[x], [failing.cause])], failing)
            return
        raw = self._save(failing)
        self._note(failing, raw, replayed=False)
        shrinking = self._pool.submit(
            smallest.shrink, replace(work, impatience=self._impatience()), failing
        )
        self._pending[shrinking] = partial(self._replace, raw, time.monotonic())

    def _impatience(self) -> float:
        """Each hang costs its whole time limit, so after the first a run counts as one sooner."""
        return min(self._subject.case_timeout, 0.02 + 2 * self._coverage.slowest)

    def _replace(self, raw: Path, since: float, shrunk: Failing) -> None:
        regained = min((time.monotonic() - since) / self._pool.slots(), self._overtime)
        self._overtime -= regained
        self._deadline += regained
        self._supersede([str(raw)], shrunk)

    def _supersede(self, folders: list[str], failing: Failing) -> None:
        """An earlier run's folders stay."""
        new = self._save(failing)
        for folder in folders:
            del self._findings[folder]
            if folder in self._made and folder != str(new):
                store.discard(Path(folder))
        self._note(failing, new, replayed=False)

    def _save(self, failing: Failing) -> Path:
        before = store.saved_folders(self.out)
        folder = store.save(self.out, failing, self._settings, self._subject)
        self._made.update([] if folder in before else [str(folder)])
        return folder

    def _note(self, failing: Failing, folder: Path, *, replayed: bool) -> None:
        finding = store.describe(failing, folder, self._settings, self._subject, replayed=replayed)
        self._findings[str(folder)] = finding

    def _summary(self, otherwise: Literal["clean", "interrupted"] = "clean") -> Summary:
        coverage = self._coverage
        fired = coverage.explanations
        silent = [
            label for label in self._expected if not (fired if label == ANY_RULE else fired[label])
        ]
        ours = self._expected and self._subject.is_ours()
        expected = [
            f"{name}={value}" for name in ("search", "branching") for value in CHOICES[name]
        ]
        searches = {label: coverage.searches[label] for label in expected if ours}
        counts = dict.fromkeys(silent, 0) | fired
        if coverage.types and not self._seeds:
            silent += [kind for kind in self._constraints if not coverage.types[kind]]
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
            known={cause: coverage.known[cause] for cause in sorted(self._marked)},
            solutions=coverage.solutions,
            builtins=dict(sorted(coverage.builtins.items())),
            refused=sorted(coverage.refused),
            set_aside=dict(coverage.set_aside.most_common()),
        )
