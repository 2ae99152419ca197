"""Check one trace."""

from collections.abc import Callable
from dataclasses import replace
from typing import Final

from ..traces import CutOffError, InputError, Model
from ..traces.drcp import NO_INFERENCES, DrcpReader
from ..traces.flatzinc.model import FlatModel
from ..traces.proofs import open_proof
from ..traces.streams import Place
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
    progress: Callable[[int], None] | None = None,
) -> Verdict:
    """Check a trace from a path, `-` or a binary file. The options are those of `check-trace`.

    A DRCP proof is checked against `model`. `progress` is told now and then which line has been
    reached. Raises InputError for a file that breaks the format.
    """
    if not isinstance(model, Model | None):
        raise TypeError("model must be a Model; load_instance makes one")
    findings = Findings(first)
    reader, unfinished = None, None
    try:
        reader = open_proof(trace, model)
        replay = Replay(reader.model, findings, assume_root, direct, query_timeout)
        if isinstance(reader, DrcpReader) or (
            model is not None and not _compare_models(reader.model, model, findings)
        ):
            model = None
        for line, steps in reader.batches():
            try:
                replay.take(line, steps)
            except InputError as error:
                raise error.at(reader.name, replay.line) from None
            if findings.enough:
                break
            if progress is not None:
                progress(replay.line)
        if model is not None and findings.end is not None:
            _compare_outcome(reader.model, model, replay.claims, findings)
    except CutOffError as error:
        unfinished = f"line {error.line}: {error.cause}"
    except KeyboardInterrupt:
        raise Interrupted(findings.verdict("interrupted")) from None
    verdict = findings.verdict(unfinished)
    if isinstance(reader, DrcpReader) and reader.lacks_inferences() and verdict.failures:
        first_failure = verdict.failures[0]
        message = f"{first_failure.message}; {NO_INFERENCES}"
        verdict.failures[0] = replace(first_failure, message=message)
    return replace(verdict, assumption=model.assumption if isinstance(model, FlatModel) else None)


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
