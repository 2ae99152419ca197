"""Check one trace."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Final

from ..console.jobs import count_jobs
from ..console.outputs import write_file
from ..traces import CutOffError, InputError, Model, TraceReader
from ..traces.drcp import NO_INFERENCES, DrcpReader
from ..traces.proofs import open_proof
from ..traces.reader import decode_with
from ..traces.streams import Place, name_of
from .diagnosis.audit import Audit
from .diagnosis.observer import Witnessing
from .diagnosis.study import diagnosed
from .findings import Findings
from .trusted.recall import Recall
from .trusted.replay import Replay
from .trusted.same_model import compare_models, compare_outcome
from .verdict import Verdict

DEFAULT_QUERY_TIMEOUT: Final = 60.0


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a check, with what was found until then."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__()
        self.verdict = verdict


def check_trace(
    trace: Place,
    *,
    model: Model | None = None,
    assume_root: bool = False,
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

    A DRCP proof is checked against `model`. `progress` is told now and then which line has been
    reached. Raises InputError for a file that breaks the format, and OutputError.
    """
    jobs = count_jobs(jobs)
    if not isinstance(model, Model | None):
        raise TypeError("model must be a Model; load_instance makes one")
    check = _Check(trace, model, assume_root, direct, first, query_timeout, progress)
    interrupted = False
    try:
        verdict = check.in_parallel(jobs) if jobs > 1 and not audit else None
        if verdict is None:
            verdict = check.alone(observed=diagnose or extract is not None, audit=audit)
        if diagnose and check.seen is not None and check.seen.evidence:
            verdict = diagnosed(verdict, check.seen, check.traced, query_timeout)
    except KeyboardInterrupt:
        verdict, interrupted = check.findings.verdict("interrupted"), True
    if extract is not None:
        # It draws, and rich takes as long to load as a small check.
        from .diagnosis import extraction

        evidence = [] if check.seen is None else check.seen.evidence
        verdict = replace(
            verdict, extracted=extraction.extract(evidence, check.traced, Path(extract))
        )
    if report is not None:
        from .reports.page import page_of

        write_file(report, page_of(verdict, check.traced, check.solution, assume_root=assume_root))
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

    def __post_init__(self) -> None:
        self.findings = Findings(self.first)
        self.traced = Model([], source=name_of(self.trace))
        self.seen: Witnessing | None = None
        self.solution: dict[str, int] | None = None

    def in_parallel(self, jobs: int) -> Verdict | None:
        """None unless it is a valid trace, in a file that each process can read."""
        from .trusted.parallel import confirm_in_parallel

        path = self.trace
        if not (isinstance(path, str | os.PathLike) and path != "-" and os.path.isfile(path)):
            return None
        try:
            reader, replay = self._open()
        except CutOffError:
            return None
        if isinstance(reader, DrcpReader) or reader.first_step_line is None:
            return None
        if self.given is not None and not compare_models(self.traced, self.given, self.findings):
            return None
        findings, self.findings = self.findings, Findings(self.first)  # for Ctrl-C: these may err
        verdict = confirm_in_parallel(
            path, reader.first_step_line, replay, findings, jobs, self.progress
        )
        if verdict is not None and self.given is not None:
            compare_outcome(self.traced, self.given, replay.claims, self.findings)
        if verdict is None or self.findings.has_doubts() or findings.has_doubts():
            return None
        self.solution = replay.claims.solution
        return _with_remarks(verdict, reader, self.given)

    def alone(self, *, observed: bool, audit: bool) -> Verdict:
        self.findings = findings = Findings(self.first)
        try:
            reader, replay = self._open()
        except CutOffError as error:
            return findings.verdict(f"line {error.line}: {error.cause}")
        sampler = Audit(replay, assume_root=self.assume_root) if audit else None
        if observed or audit:
            self.seen = Witnessing(self.traced, replay, sampler, assume_root=self.assume_root)
            findings.observer, findings.watching = self.seen, audit
        unfinished = None
        try:
            self._replay(reader, replay)
        except CutOffError as error:
            unfinished = f"line {error.line}: {error.cause}"
        self.solution = replay.claims.solution
        verdict = _with_remarks(findings.verdict(unfinished), reader, self.given)
        return verdict if sampler is None else replace(verdict, audit=sampler.results(self.timeout))

    def _open(self) -> tuple[TraceReader | DrcpReader, Replay]:
        reader = open_proof(self.trace, self.given)
        self.traced = reader.model
        return reader, Replay(
            self.traced, self.findings, self.assume_root, self.direct, self.timeout
        )

    def _replay(self, reader: TraceReader | DrcpReader, replay: Replay) -> None:
        findings, given = self.findings, None if isinstance(reader, DrcpReader) else self.given
        if given is not None and not compare_models(self.traced, given, findings):
            given = None
        if isinstance(reader, TraceReader):
            decode_with(reader, Recall().decode)
        for line, steps in reader.batches():
            try:
                replay.take(line, steps)
            except InputError as error:
                raise error.at(reader.name, replay.line) from None
            if findings.enough:
                break
            if self.progress is not None:
                self.progress(replay.line)
        if given is not None and findings.end is not None:
            compare_outcome(self.traced, given, replay.claims, findings)


def _with_remarks(
    verdict: Verdict, reader: TraceReader | DrcpReader, given: Model | None
) -> Verdict:
    if not isinstance(reader, DrcpReader):
        return replace(verdict, assumption=given.assumption if given and given.unbounded else None)
    if not (reader.lacks_inferences() and verdict.failures):
        return verdict
    first, *others = verdict.failures
    first = replace(first, message=f"{first.message}; {NO_INFERENCES}")
    return replace(verdict, failures=[first, *others])
