"""Check a file in several processes. This can only confirm it; all else is left to one process."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from typing import Final, NamedTuple

from ..traces import InputError
from ..traces.reader import split_lines
from ..traces.streams import read_text
from .findings import MAX_RULES, EnoughError, Findings
from .kernel.replay import Replay
from .kernel.sharing import Segments, check_share, confirmed
from .verdict import Tally, Verdict

SEGMENT_LINES = 2000
_STOP: Final = 2**62


class _Part(NamedTuple):
    segments: Segments
    verdict: Verdict


def confirm_in_parallel(
    path: str | os.PathLike[str],
    first_step: int,
    replay: Replay,
    findings: Findings,
    jobs: int,
    progress: Callable[[int], None] | None,
) -> Verdict | None:
    """The verdict if it is `valid`. This process is one of the jobs, and uses up its `replay`."""
    if not hasattr(os, "fork") or multiprocessing.current_process().daemon:
        return None
    forks = multiprocessing.get_context("fork")

    def take(line: int) -> bool:
        with taken.get_lock():
            free: bool = taken.value < line
            taken.value = max(taken.value, line)
        return free

    def lines(tell: Callable[[int], None] | None) -> Iterator[tuple[int, list[bytes]]]:
        number = 1
        for run, _ in split_lines(read_text(path)):
            if taken.value == _STOP:
                raise EnoughError
            if tell is not None:
                tell(number)
            yield max(number, first_step), run[max(first_step - number, 0) :]
            number += len(run)

    def work(tell: Callable[[int], None] | None) -> _Part | None:
        with suppress(InputError, EnoughError):
            if segments := check_share(replay, lines(tell), SEGMENT_LINES, take):
                return _Part(segments, findings.verdict(None))
        take(_STOP)
        return None

    def serve(reply: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        reply.send(work(None))

    try:
        taken = forks.Value("q", 0)  # the first line of the last segment that anyone has taken
        with ExitStack() as stack:
            replies = []
            for _ in range(jobs - 1):
                ours, theirs = forks.Pipe(duplex=False)
                replies.append(stack.enter_context(ours))
                with theirs:
                    process = forks.Process(target=serve, args=[theirs], daemon=True)
                    process.start()
                stack.callback(process.close)
                stack.callback(process.join)
                stack.callback(process.kill)
            parts = [work(progress)]
            parts += [reply.recv() for reply in replies if parts[0] is not None]
    except (OSError, EOFError):  # a process could not start, or was lost
        return None
    whole = [part for part in parts if part is not None]
    if len(whole) < jobs or not confirmed([part.segments for part in whole]):
        return None
    return _merged([part.verdict for part in whole])


def _merged(verdicts: list[Verdict]) -> Verdict | None:
    rules = sorted({rule for verdict in verdicts for rule in verdict.rules})
    if len(rules) >= MAX_RULES:
        return None

    def total(tally_of: Callable[[Verdict], Tally]) -> Tally:
        return Tally(checked=sum(tally_of(verdict).checked for verdict in verdicts))

    return replace(
        next(verdict for verdict in verdicts if verdict.claim is not None),
        nogoods=total(lambda verdict: verdict.nogoods),
        solutions=total(lambda verdict: verdict.solutions),
        rules={
            r: Tally(checked=sum(v.rules.get(r, Tally()).checked for v in verdicts)) for r in rules
        },
    )
