"""Check one trace, log or proof, and report on it whatever ends the check."""

import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Final, Protocol

from ..console.jobs import count_jobs
from ..console.outputs import write_file
from ..console.stopping import Stopping
from ..models.flatzinc.model import FlatModel
from ..traces import CutOffError, InputError, Model, OutputError, TraceReader
from ..traces.logs.reader import LogReader
from ..traces.names import NO_NAMES, Names
from ..traces.proofs import open_proof
from ..traces.streams import Place, name_of, share_read
from .diagnosis.evidence import Evidence
from .findings import EnoughError
from .log_job import LogJob
from .options import Options, OutOfTimeError
from .reports.names import names_for
from .trace_job import TraceJob
from .verdict import Failure, Verdict

DEFAULT_QUERY_TIMEOUT: Final = 60.0
_LINES_PER_REPORT: Final = 100
_TIME_IS_UP: Final = "the time limit ran out"
_SECONDS_FOR_NAMES: Final = 2.0  # that are granted even when the time is up


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a check, with what was found until then."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__()
        self.verdict = verdict


class _Job(Protocol):
    """The check of one kind of file. `model` is the file's own."""

    @property
    def model(self) -> Model: ...

    def run(self) -> None: ...

    def diagnose(self) -> None: ...

    def verdict(self, stopped: str | None) -> Verdict: ...

    def evidence(self) -> list[Evidence]: ...

    def best_solution(self) -> dict[str, int] | None: ...


def check_trace(
    trace: Place,
    *,
    model: Model | None = None,
    solution: Place | Mapping[str, int] | None = None,
    assume_root: bool = False,
    prefix: str | None = None,
    skip_other_output: bool = False,
    strict: bool = False,
    allow_unnamed: bool = False,
    all_solutions: bool = False,
    direct: bool = False,
    first: bool = False,
    query_timeout: float = DEFAULT_QUERY_TIMEOUT,
    time_limit: float | None = None,
    jobs: int = 1,
    diagnose: bool = True,
    audit: bool = False,
    extract: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    progress: Callable[[int], None] | None = None,
    on_failure: Callable[[Failure, Names, bool], None] | None = None,
) -> Verdict:
    """Check a trace from a path, `-` or a binary file. The options are those of `check-trace`.

    A log or a DRCP proof is checked against `model`. `solution` is a file, or its values.
    `progress` is told now and then which line has been reached. `on_failure` is told of a few
    failures of each kind as they are found, with the model's names for what they mention, and
    whether all is known of them: that is so for a log, but a trace's are diagnosed at its end.

    Raises InputError for a file that breaks the format, and OutputError. If the check had begun,
    the error's `verdict` has what was found until then.
    """
    if not isinstance(model, Model | None):
        raise TypeError("model must be a Model; load_instance makes one")
    options = Options(
        solution=solution,
        assume_root=assume_root,
        strict=strict,
        allow_unnamed=allow_unnamed,
        all_solutions=all_solutions,
        direct=direct,
        first=first,
        query_timeout=query_timeout,
        deadline=inf if time_limit is None else time.monotonic() + time_limit,
        jobs=count_jobs(jobs),
        diagnose=diagnose,
        audit=audit,
        keeps_evidence=diagnose or extract is not None,
    )
    check = _Check(trace, model, options, progress, on_failure)
    stopping, error = Stopping(time_limit), None
    try:
        is_done = stopping.attempt(lambda: check.run(prefix, skip_other_output))
        stopped = None if is_done else "interrupted" if stopping.interrupted else _TIME_IS_UP
    except OutOfTimeError:
        stopped = _TIME_IS_UP
    except InputError as refusal:
        if not check.has_begun:
            raise
        error, stopped = refusal, f"line {refusal.line} cannot be read"
    verdict = check.verdict(stopped, is_hurried=stopping.interrupted)
    try:
        if error is not None:
            raise error
        if extract is not None:
            # It draws, and rich takes as long to load as a small check.
            from .diagnosis import extraction

            job = check.job
            paths = extraction.extract(job.evidence(), job.model, Path(extract), verdict.names)
            verdict = replace(verdict, extracted=paths)
        if report is not None:
            write_file(report, check.page_of(verdict))
    except (InputError, OutputError) as failure:
        failure.verdict = verdict
        raise
    if stopping.interrupted:
        raise Interrupted(verdict)
    return verdict


class _Check:
    def __init__(
        self,
        trace: Place,
        given: Model | None,
        options: Options,
        progress: Callable[[int], None] | None,
        on_failure: Callable[[Failure, Names, bool], None] | None,
    ) -> None:
        self.job: _Job = TraceJob(trace, None, None, options, self._tick, None)
        self.has_begun = False
        self._trace, self._given, self._options = trace, given, options
        self._progress, self._on_failure = progress, on_failure
        self._line, self._told = 0, -_LINES_PER_REPORT
        self._share: float | None = None
        self._ended_by: str | None = None

    def run(self, prefix: str | None, skip_other: bool) -> bool:
        try:
            self._open(prefix, skip_other)
            self.job.run()
        except CutOffError as error:
            self._ended_by = f"line {error.line}: {error.cause}"
        except EnoughError:
            is_whole = isinstance(self.job, TraceJob) and self.job.verdict(None).claim is not None
            self._ended_by = None if is_whole else "stopped at the first failure"
        self._line = -1
        if self._options.diagnose:
            self.job.diagnose()
        return True

    def _open(self, prefix: str | None, skip_other: bool) -> None:
        trace, given, options = self._trace, self._given, self._options
        reader = open_proof(trace, given, prefix=prefix, skip_other=skip_other)
        is_assumed = isinstance(given, FlatModel) and given.solver_is_assumed
        if is_assumed and not isinstance(reader, TraceReader):
            cause = "each solver gets other FlatZinc from a MiniZinc model, so give --solver"
            raise InputError(cause, name_of(trace))
        show = None if self._on_failure is None else self._show
        if isinstance(reader, LogReader):
            self.job = LogJob(trace, reader, options, self._tick, show)
        elif options.strict or options.allow_unnamed or options.all_solutions:
            cause = "--strict, --allow-unnamed and --all-solutions are only for an explanation log"
            raise InputError(cause, name_of(trace))
        else:
            self.job = TraceJob(trace, reader, given, options, self._tick, show)

    def _tick(self, line: int) -> None:
        self.has_begun, self._line = True, line
        if line >= self._told + _LINES_PER_REPORT:
            self._told = line
            self._share = share_read(self._trace) if isinstance(self._trace, str) else None
            if self._progress is not None:
                self._progress(line)
        if time.monotonic() > self._options.deadline:
            raise OutOfTimeError

    def _show(self, failure: Failure) -> None:
        if self._on_failure is not None:
            model, is_log = self._given or self.job.model, isinstance(self.job, LogJob)
            names = names_for([failure], model) if is_log else model.printed_names()
            self._on_failure(failure, names, is_log)

    def verdict(self, stopped: str | None, *, is_hurried: bool) -> Verdict:
        if self._line < 0:  # only the diagnosis was cut short
            stopped = None
        elif stopped == _TIME_IS_UP:
            share = "" if self._share is None else f", {int(100 * self._share)}% into the file"
            stopped += f" at line {self._line:,}{share}"
        verdict = self.job.verdict(stopped or self._ended_by)
        left = 0.0 if is_hurried else self._options.deadline - time.monotonic()
        model, names = self._given or self.job.model, None
        with suppress(KeyboardInterrupt):
            stopping = Stopping(None if left == inf else max(left, _SECONDS_FOR_NAMES))
            names = stopping.attempt(lambda: names_for(verdict, model))
        return replace(verdict, names=NO_NAMES if names is None else names)

    def page_of(self, verdict: Verdict) -> bytes:
        from .reports.page import page_of

        job, assume_root = self.job, self._options.assume_root
        best, meant = job.best_solution(), self._given or job.model
        names = meant.declared_names() if best else NO_NAMES
        return page_of(verdict, job.model, best, names, assume_root=assume_root)
