"""How loose each rule's valid explanations are, on a sample."""

import time
from collections import defaultdict
from contextlib import suppress
from random import Random
from typing import Any, Final, NamedTuple

from ...traces.literals import parse_literal
from ..kernel.replay import Replay
from ..kernel.terms import Atom
from ..tactics.query import Query
from ..verdict import Looseness, LooseStep
from .evidence import base_query
from .probe import Literals, OutOfTimeError, Probe

SAMPLE: Final = 30
_MAX_RULES: Final = 100
_SECONDS_PER_STEP: Final = 5.0
_SECONDS_PER_RULE: Final = 20.0


class _Sampled(NamedTuple):
    line: int
    lit: str | None
    reason: Literals
    base: Query


class Audit:
    """Each rule has a reservoir, so every one of its steps is equally likely to be taken."""

    def __init__(self, replay: Replay, *, assume_root: bool) -> None:
        self._replay = replay
        self._assume_root = assume_root
        self._random = Random(0)
        self._seen: dict[str, int] = defaultdict(int)
        self._samples: dict[str, dict[int, _Sampled]] = defaultdict(dict)

    def follow(self, replay: Replay) -> None:
        """Each run of a log has its own."""
        self._replay = replay

    def offer(self, line: int, step: Any, clause: list[Atom]) -> None:  # noqa: ANN401
        rule = step.rule or ""
        if rule not in self._seen and len(self._seen) >= _MAX_RULES:
            return
        seen = self._seen[rule] = self._seen[rule] + 1
        place = seen - 1 if seen <= SAMPLE else int(self._random.random() * seen)
        if place < SAMPLE:
            atoms, lit = clause, getattr(step, "lit", None)
            cited = tuple(self._replay.sources.named(name).constraint() for name in step.by)
            base = base_query(self._replay, cited, atoms, assume_root=self._assume_root)
            reason = [atom.literal() for atom in (atoms if lit is None else atoms[:-1])]
            self._samples[rule][place] = _Sampled(line, lit, reason, base)

    def results(self, timeout: float, until: float) -> dict[str, Looseness]:
        timeout = min(timeout, _SECONDS_PER_STEP)
        samples = self._samples.items()
        return {rule: _summed(timeout, until, [*sample.values()]) for rule, sample in samples}


def _summed(timeout: float, last: float, sample: list[_Sampled]) -> Looseness:
    steps, deadline = [], min(time.monotonic() + _SECONDS_PER_RULE, last)
    for sampled in sample:
        with suppress(OutOfTimeError):
            until = min(deadline, time.monotonic() + _SECONDS_PER_STEP)
            steps += _loosened(Probe(timeout, sampled.base, sampled.reason, until), sampled)
    loose = [step for step in steps if step.dropped or step.lifted]
    return Looseness(
        sampled=len(steps),
        tight=len(steps) - len(loose),
        literals=sum(len(step.reason) for step in steps),
        dropped=sum(step.dropped for step in steps),
        lifted=sum(step.lifted for step in steps),
        worst=max(loose, key=lambda step: (step.dropped, step.lifted, -step.line), default=None),
    )


def _loosened(probe: Probe, sampled: _Sampled) -> list[LooseStep]:
    """Nothing for a step that is not valid."""
    line, lit, reason, _ = sampled
    denied = [] if lit is None else [parse_literal(lit).negation()]
    probe.reach += 1000 * sum(abs(literal.value) for literal in denied)
    if not probe.refutes(denied + reason):
        return []
    needed = probe.needed(denied, reason)
    lifted = probe.lifted(denied, needed)
    return [
        LooseStep(
            line=line,
            lit=lit,
            reason=tuple(map(str, reason)),
            enough=tuple(map(str, lifted)),
            dropped=len(reason) - len(needed),
            lifted=sum(abs(a.value - b.value) for a, b in zip(needed, lifted, strict=True)),
        )
    ]
