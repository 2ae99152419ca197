"""When to stop: at the time limit, or on Ctrl-C. This module must stay interpreted."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Final, TypeVar

T = TypeVar("T")
_LEAST_TO_LOAD: Final = 0.5  # seconds, so that under any limit a small model gets a whole trace
_LONGEST_ALARM: Final = 10**8


class _OutOfTime(BaseException):
    """No `except Exception` on its way may take it for a fault."""


def interrupt_on_sigterm() -> None:
    """For a command. SIGTERM then acts as Ctrl-C does, even where that is ignored."""
    if signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(signal, "pthread_sigmask"):  # it is held back while the command starts
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])


class Stopping:
    """The clock starts when it is made. Set `satisfied` to end a search at its last solution."""

    def __init__(self, time_limit: float | None) -> None:
        self._started = time.monotonic()
        self._time_limit = time_limit
        self.interrupted = False
        self.satisfied = False

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def is_due(self) -> bool:
        limit = self._time_limit
        return self.interrupted or (limit is not None and self.seconds() >= limit)

    def attempt(self, loading: Callable[[], T]) -> T | None:
        """Work that never looks at the clock, and may be dropped at any point. None if it is."""
        try:
            with self._alarm():
                return loading()
        except _OutOfTime:
            return None
        except KeyboardInterrupt:
            self.interrupted = True
            return None

    @contextmanager
    def _alarm(self) -> Iterator[None]:
        if self._time_limit is None or not _alarm_is_free():
            yield
            return
        left = max(self._time_limit, _LEAST_TO_LOAD) - self.seconds()
        signal.signal(signal.SIGALRM, _raise_out_of_time)
        try:
            signal.setitimer(signal.ITIMER_REAL, min(max(left, 1e-3), _LONGEST_ALARM))
            yield
        finally:
            _disarm()

    @contextmanager
    def deferring_interrupt(self) -> Iterator[None]:
        """Note a first Ctrl-C, so that it cannot cut a line of the trace. Raise a second."""
        numbers = [
            number
            for number in (signal.SIGINT, signal.SIGTERM)
            if _in_main_thread() and signal.getsignal(number) is signal.default_int_handler
        ]
        for number in numbers:
            signal.signal(number, self._note_interrupt)
        try:
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.default_int_handler)

    def _note_interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _alarm_is_free() -> bool:
    return (
        hasattr(signal, "setitimer")
        and _in_main_thread()
        and signal.getsignal(signal.SIGALRM) is signal.SIG_DFL
        and not signal.getitimer(signal.ITIMER_REAL)[0]
    )


def _disarm() -> None:
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _raise_out_of_time(_number: int, _frame: FrameType | None) -> None:
    _disarm()  # this may have come at the very start of the other call
    raise _OutOfTime
