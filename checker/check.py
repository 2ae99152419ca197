"""Check one trace."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Final

from ..traces import CutOffError, InputError, Model, TraceReader
from ..traces.drcp import NO_INFERENCES, DrcpReader
from ..traces.flatzinc.model import FlatModel
from ..traces.outputs import write_file
from ..traces.proofs import open_proof
from ..traces.streams import Place, name_of
from .diagnosis.audit import Audit
from .diagnosis.observer import Witnessing
from .diagnosis.study import diagnosed
from .findings import Findings
from .trusted.claims import Claims, outside_domains
from .trusted.replay import Replay
from .trusted.same_model import capped_objective, mismatches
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
    if not isinstance(model, Model | None):
        raise TypeError("model must be a Model; load_instance makes one")
    findings, unfinished = Findings(first), None
    traced, replay, seen, sampler = Model([], source=name_of(trace)), None, None, None
    try:
        try:
            reader = open_proof(trace, model)
            traced = reader.model
            replay = Replay(traced, findings, assume_root, direct, query_timeout)
            sampler = Audit(replay, assume_root=assume_root) if audit else None
            if diagnose or audit or extract is not None:
                findings.observer = seen = Witnessing(
                    traced, replay, sampler, assume_root=assume_root
                )
                findings.watching = audit
            _run(reader, replay, model, findings, progress)
        except CutOffError as error:
            unfinished = f"line {error.line}: {error.cause}"
        verdict = findings.verdict(unfinished)
        if seen is not None and seen.evidence and diagnose:
            verdict = diagnosed(verdict, seen, traced, query_timeout)
        if sampler is not None:
            verdict = replace(verdict, audit=sampler.results(query_timeout))
    except KeyboardInterrupt:
        raise Interrupted(findings.verdict("interrupted")) from None
    if replay is not None:
        verdict = _with_remarks(verdict, reader, model)
    if extract is not None:
        from .diagnosis import (
            extraction,  # it draws, and rich takes as long to load as a small check
        )

        files = extraction.extract(seen.evidence if seen else [], traced, Path(extract))
        verdict = replace(verdict, extracted=files)
    if report is not None:
        from .reports.page import page_of

        solution = None if replay is None else replay.claims.solution
        write_file(report, page_of(verdict, traced, solution, assume_root=assume_root))
    return verdict


def _run(
    reader: TraceReader | DrcpReader,
    replay: Replay,
    given: Model | None,
    findings: Findings,
    progress: Callable[[int], None] | None,
) -> None:
    if isinstance(reader, DrcpReader) or (
        given and not _compare_models(reader.model, given, findings)
    ):
        given = None
    for line, steps in reader.batches():
        try:
            replay.take(line, steps)
        except InputError as error:
            raise error.at(reader.name, replay.line) from None
        if findings.enough:
            break
        if progress is not None:
            progress(replay.line)
    if given is not None and findings.end is not None:
        _compare_outcome(reader.model, given, replay.claims, findings)


def _with_remarks(
    verdict: Verdict, reader: TraceReader | DrcpReader, given: Model | None
) -> Verdict:
    if not isinstance(reader, DrcpReader):
        return replace(
            verdict, assumption=given.assumption if isinstance(given, FlatModel) else None
        )
    if not (reader.lacks_inferences() and verdict.failures):
        return verdict
    first, *others = verdict.failures
    first = replace(first, message=f"{first.message}; {NO_INFERENCES}")
    return replace(verdict, failures=[first, *others])


def _compare_models(traced: Model, given: Model, findings: Findings) -> bool:
    """Whether the two match. If not, that is one failure, at the first difference."""
    differences = list(mismatches(traced, given))
    if differences:
        declaration, message = differences[0]
        if len(differences) > 1:
            message += f" (the first of {len(differences):,} differences"
            sizes = len(traced.variables), len(given.variables)
            differ = f"; the trace has {sizes[0]:,} variables, and the given model {sizes[1]:,})"
            message += ")" if sizes[0] == sizes[1] else differ
        findings.fail((declaration and traced.line_of(declaration)) or 1, "model", message)
    return not differences


def _compare_outcome(traced: Model, given: Model, claims: Claims, findings: Findings) -> None:
    """Wider domains or a capped objective are harmless only with a solution of the given model."""
    if claims.solution is not None:
        fault = outside_domains(given, claims.solution)
        if fault is not None and outside_domains(traced, claims.solution) is None:
            findings.fail(claims.solution_line, "model", f"in the given model, {fault}")
    elif (objective := capped_objective(traced, given)) is not None:
        message = (
            f"the trace narrows the objective {objective.name} and has no solution, so its claim "
            "is about the narrower model only; without --model, that claim is checked"
        )
        findings.fail(traced.line_of(objective) or 1, "model", message)
