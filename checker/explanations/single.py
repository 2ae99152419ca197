"""The explanation is checked as the one lemma of a trace."""

import io
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Final

from ...models.stated.reader import read_stated
from ...traces import InputError, Model, TraceWriter
from ...traces.errors import quote
from ...traces.logs.literals import NAME
from ...traces.logs.reader import LogReader, looks_like_log
from ...traces.logs.spelling import in_plain_signs
from ...traces.logs.statements import HAS_UNNAMED, ORDINARY, Explanation
from ...traces.records import End, Lemma
from ..check import DEFAULT_QUERY_TIMEOUT, check_trace
from ..verdict import Failure, Verdict

_HOW: Final = "a literal is as x>=3, x!=2 or x-y<=4, and a conflict ends in -> false"
_LO, _X, _HI = r"(?P<lo>-?[0-9]+)", rf"(?P<x>{NAME})", r"(?P<hi>-?[0-9]+)"
_RANGES: Final = [
    re.compile(rf"(?:^|(?<=[,;&\\])|(?<=[0-9\]] )) ?{form}(?=.*->)")
    for form in (rf"{_X} in {_LO}\.\.{_HI}", rf"{_LO} ?<= ?{_X} ?<= ?{_HI}")
]


def check_explanation(
    constraints: str | Iterable[str], line: str, *, query_timeout: float = DEFAULT_QUERY_TIMEOUT
) -> Verdict:
    """Whether the constraints, written as in MiniZinc, imply one line of an explanation log.

    A variable has no bounds but those that they and the line give it. Raises InputError.
    """
    texts = [constraints] if isinstance(constraints, str) else list(constraints)
    model, trace = read_stated(texts), io.BytesIO()
    with TraceWriter(trace, model) as writer:
        for lemma in _lemmas(line, model):
            writer.write(lemma)
        writer.write(End("unknown"))
    verdict = check_trace(io.BytesIO(trace.getvalue()), query_timeout=query_timeout)
    failures, undecided = (list(map(_alone, x)) for x in (verdict.failures, verdict.undecided))
    return replace(verdict, failures=failures, undecided=undecided, assumption=model.assumption)


def _lemmas(line: str, model: Model) -> list[Lemma]:
    """One; or none, if its reason is `false` or its conclusion `true`."""
    try:
        plain = in_plain_signs(line).strip()
        if len(plain.splitlines()) != 1 or not looks_like_log(plain) or _is_statement(plain):
            raise InputError("it must be one line with an arrow, such as x>=1 y<=2 -> z>=3")
        reader = LogReader(
            "", iter([os.fsencode(_without_ranges(plain)) + b"\n"]), model, None, False
        )
        read = [x for _, items in reader.batches() for x in items if isinstance(x, Explanation)]
        if not read:
            raise InputError("it is a comment, and no explanation")
        if read[0].standing == HAS_UNNAMED or "@" in f"{read[0].reason}{read[0].lit}":
            raise InputError("a literal has no name")
    except InputError as error:
        cause = re.sub("the model has no variable (.*?); .*", r"no constraint has \1", error.cause)
        cause += f"; {_HOW}" if re.search("no constraint has|as a Boolean", cause) else ""
        raise InputError(f"in the explanation {quote(line)}: {cause}") from None
    (said,) = read
    by = tuple(model.constraints) if said.by is None else said.by
    return [Lemma(tuple(said.reason), by, said.lit, said.rule)] if said.standing == ORDINARY else []


def _without_ranges(line: str) -> str:
    """In a reason, `x in 1..2` and `1<=x<=2` are two literals."""
    for pattern in _RANGES:
        line = pattern.sub(r" \g<x>>=\g<lo> \g<x><=\g<hi>", line)
    return line


def _is_statement(line: str) -> bool:
    return re.match(r"(define|bound|solution|block|nogood|end|count|lcg-log)\s*:", line) is not None


def _alone(failure: Failure) -> Failure:
    """It has no file, no declared domains and no claim."""
    return replace(failure, line=1, within_domains=None, claim_rests_on_it=None)
