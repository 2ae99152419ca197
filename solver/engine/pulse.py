"""Lets the world outside stop a search."""

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64


class StoppedError(Exception):
    """A limit is reached. It is raised only where the trail is in order."""


class Pulse:
    """Asks `should_stop` once in `period` beats, starting with the first.

    Python runs signal handlers only in interpreted code, so that call also lets a Ctrl-C in.
    """

    def __init__(self, should_stop: Callable[[], bool], period: i64) -> None:
        self._should_stop: Final = should_stop
        self._period: Final = period
        self._left: i64 = 0

    def beat(self) -> None:
        self._left -= 1
        if self._left < 0:
            self._left = self._period
            if self._should_stop():
                raise StoppedError
