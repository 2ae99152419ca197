"""One process's share of a trace, for --jobs.

A trace is cut into segments at the root, and each is checked by one process. The others take over
only what it leaves at the root, so each starts a segment as a single process would, less any kept
lemmas and conflicts. That can only make a step fail; and on any doubt one process checks it all.
"""

from collections.abc import Callable, Iterator
from typing import Final

from ...traces import records
from ...traces.decoding import REFUSED, decode_line, decode_search_step
from ...traces.errors import InputError
from ..findings import Findings
from .recall import Recall
from .replay import Replay

_LEAVES_NOTHING: Final = (b'{"t":"lemma",', b'{"t":"explain",', b'{"t":"conflict",')
_NOTHING_ABOVE_ROOT: Final = (
    b'{"t":"prop",',
    *_LEAVES_NOTHING,
    b'{"t":"factor",',
    b'{"t":"assign",',
)
_END: Final[object] = records.End
_BOUNDARIES: Final[tuple[object, ...]] = (records.Learn, records.Backtrack)


class Share:
    """`starts` has the first line of every segment, and `mine` of those that this one checked."""

    def __init__(
        self, replay: Replay, findings: Findings, claim: Callable[[int], bool], least_lines: int
    ) -> None:
        self.starts: Final[list[int]] = []
        self.mine: Final[list[int]] = []
        self._replay: Final = replay
        self._findings: Final = findings
        self._claim: Final = claim
        self._least_lines: Final = least_lines
        self._recall: Final = Recall()
        self._checking = False

    def run(
        self,
        lines: Iterator[tuple[list[bytes], bool]],
        first_step: int,
        stopped: Callable[[], bool],
    ) -> bool:
        """Whether it got to an `end` that is the last record. Raises InputError."""
        replay, number, ended = self._replay, 0, False
        self._start_segment(first_step)
        for chunk, unfinished in lines:
            for line in chunk:
                number += 1
                if number < first_step:
                    continue
                if not (self._checking or ended) and line.startswith(
                    _NOTHING_ABOVE_ROOT if replay.trail.level() else _LEAVES_NOTHING
                ):
                    continue
                step = self._decoded(line, unfinished)
                if step is None:
                    continue
                if ended:
                    return False
                replay.line, ended = number, type(step) is _END
                if self._checking:
                    replay.check(step)
                    if self._findings.has_doubts():
                        return False
                else:
                    replay.trust(step)
                far = number - self.starts[-1] >= self._least_lines
                if far and replay.trail.level() == 0 and type(step) in _BOUNDARIES:
                    self._start_segment(number + 1)
            if stopped():
                return False
        return ended

    def _start_segment(self, line: int) -> None:
        self.starts.append(line)
        self._checking = self._claim(line)
        if self._checking:
            self.mine.append(line)

    def _decoded(self, line: bytes, unfinished: bool) -> object:
        try:
            return self._recall.decode(line) if self._checking else decode_search_step(line)
        except REFUSED:
            record = decode_line(line, unfinished=unfinished)
        if isinstance(record, (records.Header, records.Var, records.Constraint, records.Objective)):
            raise InputError("a declaration among the steps")
        return record
