"""Check a file in several processes. This can only confirm it; all else is left to one process."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from typing import Final, NamedTuple

from ...traces import InputError
from ...traces.reader import split_lines
from ...traces.streams import read_text
from ..findings import MAX_RULES, Findings
from ..verdict import Tally, Verdict
from .replay import Replay
from .sharing import Share

SEGMENT_LINES = 2000
_STOP: Final = 2**62


class _Part(NamedTuple):
    starts: list[int]
    mine: list[int]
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
    try:
        return _confirm(path, first_step, replay, findings, jobs, progress)
    except (OSError, EOFError):  # a process could not start, or was lost
        return None


def _confirm(
    path: str | os.PathLike[str],
    first_step: int,
    replay: Replay,
    findings: Findings,
    jobs: int,
    progress: Callable[[int], None] | None,
) -> Verdict | None:
    forks = multiprocessing.get_context("fork")
    claimed = forks.Value("q", 0)  # the first line of the last segment that anyone has taken

    def claim(line: int) -> bool:
        with claimed.get_lock():
            free: bool = claimed.value < line
            claimed.value = max(claimed.value, line)
        return free

    def work(tell: Callable[[int], None] | None) -> _Part | None:
        def stopped() -> bool:
            if tell is not None:
                tell(replay.line)
            return bool(claimed.value == _STOP)

        share = Share(replay, findings, claim, SEGMENT_LINES)
        with suppress(InputError):
            if share.run(split_lines(read_text(path)), first_step, stopped):
                return _Part(share.starts, share.mine, findings.verdict(None))
        claim(_STOP)
        return None

    def serve(reply: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        reply.send(work(None))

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
    whole = [part for part in parts if part is not None]
    return _merged(whole) if len(whole) == jobs else None


def _merged(parts: list[_Part]) -> Verdict | None:
    starts, verdicts = parts[0].starts, [part.verdict for part in parts]
    covered = sorted(line for part in parts for line in part.mine) == starts
    agreed = all(part.starts == starts for part in parts)
    clean = not any(verdict.failure_count or verdict.undecided for verdict in verdicts)
    last = [verdict for verdict in verdicts if verdict.verdict == "valid"]  # the one that had `end`
    rules = sorted({rule for verdict in verdicts for rule in verdict.rules})
    if not (covered and agreed and clean and last) or len(rules) >= MAX_RULES:
        return None

    def total(tally_of: Callable[[Verdict], Tally]) -> Tally:
        return Tally(checked=sum(tally_of(verdict).checked for verdict in verdicts))

    return replace(
        last[0],
        nogoods=total(lambda verdict: verdict.nogoods),
        solutions=total(lambda verdict: verdict.solutions),
        rules={
            r: Tally(checked=sum(v.rules.get(r, Tally()).checked for v in verdicts)) for r in rules
        },
    )
