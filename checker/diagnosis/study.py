"""Failures, with all that can be said about them once the replay is over."""

import time
from dataclasses import replace
from itertools import pairwise
from typing import Final

from ...traces import Model
from ...traces.literals import Literal, parse_literal
from ...traces.records import Clause, End, Lemma
from ..constraints.domains import outside_domains
from ..tactics.query import Query
from ..verdict import Explanation, Failure, Verdict
from .evidence import Evidence
from .missing import Missing
from .observer import Witnessing
from .probe import Probe
from .repair import Broken, repair_of

_SECONDS_EACH: Final = 5.0
_SECONDS_IN_ALL: Final = 30.0


def diagnosed(verdict: Verdict, seen: Witnessing, model: Model, timeout: float) -> Verdict:
    seen.note_late_reasons()
    deadline, timeout = time.monotonic() + _SECONDS_IN_ALL, min(timeout, _SECONDS_EACH)
    shown, missing = seen.worth_showing(), Missing(model, timeout)
    firsts = {(e.failure.kind, e.failure.rule): e.bit for e in reversed(shown)}.values()
    untrue = {failure.line for failure in verdict.failures if failure.kind == "reason"}
    for evidence in sorted(shown, key=lambda e: (not seen.rests_on(e), e.bit not in firsts)):
        failure = evidence.failure
        if failure.explanation is not None and time.monotonic() < deadline:
            study(evidence, model, timeout, _SECONDS_EACH, mend=failure.line not in untrue)
            _find_missing(evidence, failure.explanation, missing)
    learned = {(e.failure.line, e.failure.kind): e.learned for e in shown}
    listed = {(failure.line, failure.kind) for failure in verdict.failures}
    late = [e.failure for e in shown if (e.failure.line, e.failure.kind) not in listed]
    failures = [replace(f, **learned.get((f.line, f.kind), {})) for f in verdict.failures + late]
    if seen.claim_rests_on is None or verdict.claim == End("unknown"):
        return replace(verdict, failures=failures)
    resting = {(e.failure.line, e.failure.kind) for e in shown if seen.rests_on(e)}
    unearned = any(failure.kind == "claim" for failure in failures)

    def rests(failure: Failure) -> bool | None:
        if failure.kind == "model" or (failure.line, failure.kind) in resting:
            return True
        return None if unearned or seen.is_unsure_of(failure) else False

    return replace(verdict, failures=[replace(f, claim_rests_on_it=rests(f)) for f in failures])


def study(
    evidence: Evidence, model: Model, timeout: float, seconds: float, *, mend: bool = True
) -> None:
    """For an explanation: whether it fails within the domains, and a repair in so many seconds."""
    step = evidence.failure.explanation
    if step is None:
        return
    reason = [parse_literal(text) for text in step.reason]
    lit = None if step.lit is None else parse_literal(step.lit)
    literals = reason + ([] if lit is None else [lit.negation()])
    query = evidence.base._replace(literals=(*evidence.base.literals, *literals))
    evidence.learned["within_domains"] = _fails_within_domains(
        evidence.failure, query, model, timeout
    )
    probe = Probe(timeout, evidence.base, literals, time.monotonic() + seconds)
    probe.witnesses.append(evidence.failure.witness or {})
    broken = Broken(
        reason, lit, evidence.known, isinstance(evidence.step, Lemma), evidence.too_early
    )
    evidence.learned["repair"] = repair_of(probe, broken) if mend else None


def _find_missing(evidence: Evidence, step: Explanation, missing: Missing) -> None:
    literals = [parse_literal(text) for text in step.reason]
    literals += [] if step.lit is None else [parse_literal(step.lit).negation()]
    query = evidence.base._replace(literals=(*evidence.base.literals, *literals))
    evidence.learned["true_with"] = missing.constraint(query, evidence.failure.witness or {})
    if evidence.learned["within_domains"] is False:
        evidence.learned["true_within"] = missing.domains(query)


def _fails_within_domains(
    failure: Failure, query: Query, model: Model, timeout: float
) -> bool | None:
    if outside_domains(model, failure.witness or {}) is None:
        return True
    literals, gaps = list(query.literals), []
    for x in query.names():
        ranges = model.variables[x].ranges() or [(1, 0)]
        literals += [Literal(x, None, ">=", ranges[0][0]), Literal(x, None, "<=", ranges[-1][1])]
        gaps += [Clause("", (f"{x}<={a}", f"{x}>={b}")) for (_, a), (b, _) in pairwise(ranges)]
    outcome = Query((*query.constraints, *gaps), tuple(literals), query.booleans).decide(timeout)
    return False if outcome.valid else None if outcome.witness is None else True
