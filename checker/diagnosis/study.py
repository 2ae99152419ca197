"""Failures, with all that can be said about them once the replay is over."""

import time
from dataclasses import replace
from itertools import pairwise
from typing import Final

from ...traces import Model
from ...traces.literals import Literal, parse_literal
from ...traces.records import Clause, End, Lemma
from ..trusted.claims import outside_domains
from ..trusted.prover import Prover
from ..trusted.query import Query
from ..verdict import Explanation, Failure, Verdict
from .evidence import Evidence
from .observer import Witnessing
from .probe import Probe
from .repair import Broken, repair_of

_SECONDS_EACH: Final = 5.0
_SECONDS_IN_ALL: Final = 30.0


def diagnosed(verdict: Verdict, seen: Witnessing, model: Model, timeout: float) -> Verdict:
    seen.backtracking()
    prover = Prover(min(timeout, _SECONDS_EACH))
    deadline = time.monotonic() + _SECONDS_IN_ALL
    firsts = {(e.failure.kind, e.failure.rule): e.bit for e in reversed(seen.evidence)}.values()
    unearned = any(failure.kind == "claim" for failure in verdict.failures)
    untrue = {failure.line for failure in verdict.failures if failure.kind == "reason"}
    for evidence in sorted(seen.evidence, key=lambda e: e.bit not in firsts):
        failure = evidence.failure
        if seen.claim_rests_on is not None and verdict.claim != End("unknown"):
            rests = failure.kind == "model" or bool(seen.claim_rests_on & evidence.bit)
            evidence.learned["claim_rests_on_it"] = rests or (None if unearned else False)
        if failure.explanation is not None and time.monotonic() < deadline:
            _study(evidence, failure.explanation, model, prover, mend=failure.line not in untrue)
    learned = {(e.failure.line, e.failure.kind): e.learned for e in seen.evidence}
    failures = [replace(f, **learned.get((f.line, f.kind), {})) for f in verdict.failures]
    return replace(verdict, failures=failures)


def _study(
    evidence: Evidence, step: Explanation, model: Model, prover: Prover, *, mend: bool
) -> None:
    reason = [parse_literal(text) for text in step.reason]
    lit = None if step.lit is None else parse_literal(step.lit)
    literals = reason + ([] if lit is None else [lit.negation()])
    query = evidence.base._replace(literals=(*evidence.base.literals, *literals))
    evidence.learned["within_domains"] = _fails_within_domains(
        evidence.failure, query, model, prover
    )
    probe = Probe(prover, evidence.base, literals, time.monotonic() + _SECONDS_EACH)
    probe.witnesses.append(evidence.failure.witness or {})
    broken = Broken(
        reason, lit, evidence.known, isinstance(evidence.step, Lemma), evidence.too_early
    )
    evidence.learned["repair"] = repair_of(probe, broken) if mend else None


def _fails_within_domains(
    failure: Failure, query: Query, model: Model, prover: Prover
) -> bool | None:
    if outside_domains(model, failure.witness or {}) is None:
        return True
    literals, gaps = list(query.literals), []
    for x in query.names():
        ranges = model.variables[x].ranges() or [(1, 0)]
        literals += [Literal(x, None, ">=", ranges[0][0]), Literal(x, None, "<=", ranges[-1][1])]
        gaps += [Clause("", (f"{x}<={a}", f"{x}>={b}")) for (_, a), (b, _) in pairwise(ranges)]
    outcome = prover.decide(Query((*query.constraints, *gaps), tuple(literals), query.booleans))
    return False if outcome.valid else None if outcome.witness is None else True
