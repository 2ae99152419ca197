"""One process's share of a trace, for --jobs.

The trace is cut into segments at the root, and each is checked by one process. The others take it
unchecked, less the lines that leave nothing at the root. That can only make a later step fail.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Final

from ...traces import records
from ...traces.decoding import REFUSED, decode_line
from ...traces.errors import InputError
from ...traces.steps import Remembering
from .replay import Replay, decode_step

_IDLE: Final = (b'{"t":"lemma",', b'{"t":"explain",', b'{"t":"conflict",')
_IDLE_ABOVE_ROOT: Final = (b'{"t":"prop",', *_IDLE, b'{"t":"factor",', b'{"t":"assign",')
Segments = dict[int, bool]  # by its first line, whether this process checked it


def check_share(
    replay: Replay,
    lines: Iterable[tuple[int, list[bytes]]],
    least: int,
    take: Callable[[int], bool],
) -> Segments:
    """`lines` come in runs, from the first step on. Returns nothing on any doubt."""
    segments: Segments = {}

    def steps() -> Iterator[tuple[int, list[Any]]]:
        known, start, cut = Remembering(decode_step), 0, True
        for first, run in lines:
            for number, line in enumerate(run, first):
                if cut:
                    start, cut = number, False
                    replay.checking = segments[start] = take(start)
                idle = _IDLE_ABOVE_ROOT if replay.trail.level() else _IDLE
                if not (replay.checking or replay.ended) and line.startswith(idle):
                    continue
                try:
                    step = known.decode(line)
                except REFUSED:
                    step = decode_line(line)
                if step is not None:
                    if replay.ended or replay.doubted:
                        raise InputError("there is a doubt, or a step after the end")
                    yield number, [step]
                    if number - start >= least and replay.trail.level() == 0:
                        cut = isinstance(step, (records.Learn, records.Backtrack))

    replay.run(steps())
    return segments if replay.is_valid() else {}


def confirmed(shares: list[Segments]) -> bool:
    """Whether all cut the trace alike and had no doubt, and each segment was checked."""
    alike = all(share and share.keys() == shares[0].keys() for share in shares)
    return alike and all(any(share[start] for share in shares) for start in shares[0])
