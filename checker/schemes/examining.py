"""What is said of one scheme: exactly what was proved, or a counterexample, or why neither."""

import io
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Final, Literal

from ...models.schemes.scheme import Definition
from ...traces import InputError
from ...traces.errors import counted, quote
from ..check import DEFAULT_QUERY_TIMEOUT, check_trace
from ..diagnosis.extraction import save, trace_of
from ..reports.pictures import picture_of, svg_of
from ..verdict import Failure
from .counterexample import miniature_of
from .errata import ERRATA
from .papers import SOUND
from .products import CAPACITY, SMALL
from .proving import Proof, Refutation, prove

BUILT_IN: Final = SOUND | {name: [definition] for name, definition in ERRATA.items()}
MAX_TASKS: Final = 12


@dataclass(frozen=True, kw_only=True)
class RuleVerdict:
    """It is true only if the scheme is proved for all values, and its premises can hold.

    If some unknowns were `kept_small`, the proof is only for such values; `message` says which.
    `failure` is the checker's finding on the `counterexample`.
    """

    name: str
    verdict: Literal["proved", "refuted", "incomplete"]
    message: str
    instances: int
    vacuous: bool = False
    kept_small: tuple[str, ...] = ()
    counterexample: dict[str, Any] | None = None
    failure: Failure | None = None

    def __bool__(self) -> bool:
        return self.verdict == "proved" and not (self.vacuous or self.kept_small)

    def __repr__(self) -> str:
        example = "" if self.failure is None else f" For example, {self.failure.message}."
        return f"<RuleVerdict {self.verdict}: {self.message}{example}>"

    def to_json(self) -> dict[str, object]:
        said = {key: getattr(self, key) for key in ("name", "instances", "verdict", "message")}
        if self.verdict == "proved":
            said |= {"vacuous": self.vacuous, "kept_small": list(self.kept_small)}
        return said | ({"counterexample": self.counterexample} if self.counterexample else {})


def check_rule(
    scheme: Definition | str,
    *,
    tasks: int = 5,
    query_timeout: float = DEFAULT_QUERY_TIMEOUT,
    out: str | os.PathLike[str] | None = None,
) -> RuleVerdict:
    """Prove a `@scheme`, or a built-in `RULE=STRATEGY`, on up to so many tasks.

    A counterexample is saved in the folder `out`, if one is given. Raises InputError.
    """
    if not 1 <= tasks <= MAX_TASKS:
        raise InputError(f"tasks must be from 1 to {MAX_TASKS}, not {tasks}")
    if isinstance(scheme, Definition):
        name, definitions = getattr(scheme.function, "__name__", "scheme"), [scheme]
    elif isinstance(scheme, str):
        name = built_in_name(scheme)
        definitions = BUILT_IN[name]
    else:
        raise TypeError("check_rule takes a function with @scheme, or a name")
    proofs = [prove(definition, tasks, query_timeout) for definition in definitions]
    return verdict_of(name, definitions, proofs, tasks, None if out is None else Path(out))


def built_in_name(wanted: str, otherwise: str = "") -> str:
    close = [wanted] if wanted in BUILT_IN else [x for x in BUILT_IN if wanted in x.split("=")]
    if len(close) == 1:
        return close[0]
    advice = f"choose from {', '.join(close)}" if close else "--list names them"
    raise InputError(f"{quote(wanted)} is {otherwise}no built-in scheme; {advice}")


def verdict_of(
    name: str, definitions: Sequence[Definition], proofs: list[Proof], tasks: int, out: Path | None
) -> RuleVerdict:
    if not any(proof.instances for proof in proofs):
        raise InputError(f"{name} needs more than {counted(tasks, 'task')}; raise --tasks")
    instances = sum(proof.instances for proof in proofs)
    said = RuleVerdict(name=name, verdict="refuted", message="", instances=instances)
    for definition, proof in zip(definitions, proofs, strict=True):
        if proof.refutation is not None:
            example, failure = _counterexample(name, definition, proof.refutation, out)
            fewer = f"on no fewer{_proviso([proof], proof.tasks - 1)}"
            message = f"{name} fails on {counted(proof.tasks, 'task')}, and {fewer}."
            return replace(said, message=message, counterexample=example, failure=failure)
    if stuck := [proof for proof in proofs if proof.verdict == "incomplete"]:
        first = min(stuck, key=lambda proof: proof.tasks)
        message = (
            f"z3 could not decide {name} for {counted(first.tasks, 'task')}: {first.obstacle}."
        )
        if first.instances > 1:
            message += f" It holds for fewer{_proviso(proofs, first.tasks - 1)}."
        return replace(said, verdict="incomplete", message=message)
    extent, vacuous = f"on up to {counted(tasks, 'task')}", not any(p.applies for p in proofs)
    message = f"{name} holds for all integer values, {extent}. That says nothing of more tasks."
    if kinds := _kept_small(proofs):
        first_small = min(proof.small_from for proof in proofs if proof.small)
        message = (
            f"{name} holds {extent} for all integer values, except that from "
            f"{counted(first_small, 'task')} on, {' and '.join(kinds)} were kept from 0 to "
            f"{SMALL}. That says nothing of larger ones, or of more tasks."
        )
    if vacuous:
        message = f"{name} holds {extent}, but only because it never applies."
    return replace(said, verdict="proved", message=message, vacuous=vacuous, kept_small=kinds)


def _kept_small(proofs: list[Proof]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(kind for proof in proofs for kind in proof.small))


def _proviso(proofs: list[Proof], tasks: int) -> str:
    kinds = _kept_small([proof for proof in proofs if proof.small_from <= tasks])
    return f" while {' and '.join(kinds)} are at most {SMALL}" if kinds else ""


def _counterexample(
    name: str, definition: Definition, refutation: Refutation, out: Path | None
) -> tuple[dict[str, Any], Failure | None]:
    trace = trace_of(miniature_of(refutation, definition.constraint, name))
    failures = check_trace(io.BytesIO(trace)).failures
    failure = next(
        (f for f in failures if f.kind == "explanation"), failures[-1] if failures else None
    )
    picture = None if failure is None else picture_of(failure)
    files = {"jsonl": trace} | ({} if picture is None else {"svg": svg_of(picture)})
    shown = {"disjunctive": ("est", "lst", "p"), "cumulative": ("est", "lst", "p", "demand")}
    parts, values = shown.get(definition.constraint, ("est", "lst")), refutation.values
    integers = refutation.stated.integers + [CAPACITY] * ("demand" in parts)
    counterexample = {
        "tasks": {
            j.name: {p: values[f"{j.name}.{p}"] for p in parts} for j in refutation.stated.tasks
        },
        "integers": {x.removeprefix("the "): values[x] for x in integers},
        "failure": failure and failure.to_json(),
        "files": [] if out is None else save(out, re.sub(r"\W+", "-", name)[:100], files),
    }
    return counterexample, failure
