"""Check one trace."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Final

from ..console.jobs import count_jobs
from ..console.outputs import write_file
from ..models.flatzinc.model import FlatModel
from ..models.solutions import solution_in
from ..traces import CutOffError, InputError, Model, TraceReader
from ..traces.drcp import NO_INFERENCES, DrcpReader
from ..traces.logs.reader import LogReader
from ..traces.proofs import open_proof
from ..traces.reader import Batch, decode_with
from ..traces.steps import Remembering
from ..traces.streams import Place, name_of
from .diagnosis.audit import Audit
from .diagnosis.given_solution import SolutionWatch
from .diagnosis.observer import Witnessing
from .diagnosis.study import diagnosed
from .findings import EnoughError, Findings
from .kernel.goal import Goal
from .kernel.replay import Replay, as_line, decode_step
from .kernel.terms import Terms
from .logs.findings import LogFindings
from .reports.names import names_for
from .tactics.conditions import shared_theorems
from .tactics.prover import Tactics
from .verdict import Verdict

DEFAULT_QUERY_TIMEOUT: Final = 60.0
_LINES_PER_REPORT: Final = 100
_Reader = TraceReader | DrcpReader | LogReader


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a check, with what was found until then."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__()
        self.verdict = verdict


def check_trace(
    trace: Place,
    *,
    model: Model | None = None,
    solution: Place | Mapping[str, int] | None = None,
    assume_root: bool = False,
    prefix: str | None = None,
    skip_other_output: bool = False,
    direct: bool = False,
    first: bool = False,
    query_timeout: float = DEFAULT_QUERY_TIMEOUT,
    jobs: int = 1,
    diagnose: bool = True,
    audit: bool = False,
    extract: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    progress: Callable[[int], None] | None = None,
) -> Verdict:
    """Check a trace from a path, `-` or a binary file. The options are those of `check-trace`.

    A log or a DRCP proof is checked against `model`. `solution` is a file, or its values.
    `progress` is told now and then which line has been
    reached. Raises InputError for a file that breaks the format, and OutputError.
    """
    jobs = count_jobs(jobs)
    if not isinstance(model, Model | None):
        raise TypeError("model must be a Model; load_instance makes one")
    check = _Check(
        trace, model, assume_root, direct, first, query_timeout, progress, prefix, skip_other_output
    )
    interrupted = False
    try:
        verdict = check.in_parallel(jobs) if jobs > 1 and not audit and solution is None else None
        if verdict is None:
            verdict = check.alone(
                observed=diagnose or extract is not None, audit=audit, solution=solution
            )
        if diagnose and check.seen is not None and check.seen.evidence:
            verdict = diagnosed(verdict, check.seen, check.traced, query_timeout)
    except KeyboardInterrupt:
        verdict, interrupted = check.findings.verdict("interrupted"), True
    verdict = replace(verdict, names=names_for(verdict, model or check.traced))
    if extract is not None:
        # It draws, and rich takes as long to load as a small check.
        from .diagnosis import extraction

        evidence = [] if check.seen is None else check.seen.worth_showing()
        paths = extraction.extract(evidence, check.traced, Path(extract), verdict.names)
        verdict = replace(verdict, extracted=paths)
    if report is not None:
        from .reports.page import page_of

        best, meant = check.replay.claims.solution, model or check.traced
        printed = meant.declared_names() if best else meant.printed_names()
        write_file(report, page_of(verdict, check.traced, best, printed, assume_root=assume_root))
    if interrupted:
        raise Interrupted(verdict)
    return verdict


@dataclass
class _Check:
    trace: Place
    given: Model | None
    assume_root: bool
    direct: bool
    first: bool
    timeout: float
    progress: Callable[[int], None] | None
    prefix: str | None = None
    skip_other: bool = False

    def __post_init__(self) -> None:
        self.seen: Witnessing | None = None
        self._prepare(Model([], source=name_of(self.trace)), None)

    def _prepare(self, traced: Model, given: Model | None, log: LogReader | None = None) -> None:
        self.traced = traced
        goal = Goal(Terms(traced.variables), shared_theorems(), self.timeout)
        self.replay = replay = Replay(traced, given, goal)
        replay.assume_root, replay.recalls = self.assume_root, not self.direct
        replay.prover = tactics = Tactics(goal, self.direct)
        self.findings = Findings(replay, tactics, self.first)
        if log is not None:
            flat = self.given and self.given.compact()
            labels = flat.builtins if isinstance(flat, FlatModel) else {}
            self.findings = LogFindings(replay, tactics, self.first, log, labels)
            replay.assume_root = replay.is_log = True
            log.wrap = as_line
        replay.outside = self.findings

    def _open(self) -> _Reader:
        reader = open_proof(self.trace, self.given, prefix=self.prefix, skip_other=self.skip_other)
        is_assumed = isinstance(self.given, FlatModel) and self.given.solver_is_assumed
        if is_assumed and not isinstance(reader, TraceReader):
            cause = "each solver gets other FlatZinc from a MiniZinc model, so give --solver"
            raise InputError(cause, name_of(self.trace))
        # A trace with no step may be cut off inside its model. It is `incomplete` in any case.
        compared = isinstance(reader, TraceReader) and reader.first_step_line is not None
        log = reader if isinstance(reader, LogReader) else None
        self._prepare(
            reader.model,
            self.given and self.given.in_form_of(reader.model) if compared else None,
            log,
        )
        return reader

    def in_parallel(self, jobs: int) -> Verdict | None:
        """None unless it is a valid trace, in a file that each process can read."""
        from .parallel import confirm_in_parallel

        path = self.trace
        if not (isinstance(path, str | os.PathLike) and path != "-" and os.path.isfile(path)):
            return None
        try:
            reader = self._open()
        except CutOffError:
            return None
        if not isinstance(reader, TraceReader) or reader.first_step_line is None:
            return None
        replay, findings = self.replay, self.findings
        self._prepare(Model([], source=self.traced.source), None)  # for Ctrl-C: a share may err
        verdict = confirm_in_parallel(
            path, reader.first_step_line, replay, findings, jobs, self.progress
        )
        self.traced, self.replay = replay.model, replay
        return None if verdict is None else _with_remarks(verdict, reader, self.given)

    def alone(
        self, *, observed: bool, audit: bool, solution: Place | Mapping[str, int] | None
    ) -> Verdict:
        try:
            reader = self._open()
        except CutOffError as error:
            return self.findings.verdict(f"line {error.line}: {error.cause}")
        replay, findings = self.replay, self.findings
        sampler = Audit(replay, assume_root=replay.assume_root) if audit else None
        watch = None if solution is None else self._watch_for(solution)
        if observed or sampler or watch:
            self.seen = Witnessing(replay, sampler, watch, assume_root=replay.assume_root)
            findings.observer, findings.watching = self.seen, bool(sampler or watch)
        unfinished = None
        try:
            replay.run(self._batches(reader))
        except CutOffError as error:
            unfinished = f"line {error.line}: {error.cause}"
        except EnoughError:
            unfinished = None if findings.verdict(None).claim else "stopped at the first failure"
        verdict = _with_remarks(findings.verdict(unfinished), reader, self.given)
        verdict = replace(verdict, solution=watch.found if watch else None)
        if isinstance(findings, LogFindings):
            verdict = replace(verdict, log=findings.summary())
        return verdict if sampler is None else replace(verdict, audit=sampler.results(self.timeout))

    def _watch_for(self, solution: Place | Mapping[str, int]) -> SolutionWatch:
        meant = self.replay.given or self.traced
        if isinstance(solution, Mapping):
            return SolutionWatch(solution, meant, self.replay, self.timeout)
        try:
            values, passed_over = solution_in(solution, self.given or self.traced)
            watch = SolutionWatch(values, meant, self.replay, self.timeout)
        except InputError as error:
            cause = (self.given or self.traced).printed_names().shown(error.cause)
            raise InputError(cause, name_of(solution), error.line) from None
        watch.found = replace(watch.found, passed_over=tuple(passed_over))
        return watch

    def _batches(self, reader: _Reader) -> Iterator[Batch]:
        told = -_LINES_PER_REPORT
        if isinstance(reader, TraceReader):
            decode_with(reader, Remembering(decode_step).decode)
        findings = self.findings
        for batch in findings.steps() if isinstance(findings, LogFindings) else reader.batches():
            yield batch
            if self.progress is not None and self.replay.line >= told + _LINES_PER_REPORT:
                self.progress(told := self.replay.line)


def _with_remarks(verdict: Verdict, reader: _Reader, given: Model | None) -> Verdict:
    if isinstance(reader, LogReader):
        return verdict
    if isinstance(reader, TraceReader):
        assumption = given.assumption if given and given.unbounded else None
        return replace(
            verdict, assumption=assumption, instance=reader.instance, started=reader.started
        )
    if not (reader.lacks_inferences() and verdict.failures):
        return verdict
    first, *others = verdict.failures
    first = replace(first, message=f"{first.message}; {NO_INFERENCES}")
    return replace(verdict, failures=[first, *others])
