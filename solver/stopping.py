"""When to stop: at the time limit, or on Ctrl-C. This module must stay interpreted."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class Stopping:
    def __init__(self, time_limit: float | None) -> None:
        self._started = time.monotonic()
        self._time_limit = time_limit
        self.interrupted = False

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def is_due(self) -> bool:
        limit = self._time_limit
        return self.interrupted or (limit is not None and self.seconds() >= limit)

    @contextmanager
    def deferring_interrupt(self) -> Iterator[None]:
        """Note a first Ctrl-C, so that it cannot cut a line of the trace. Raise a second."""
        in_main_thread = threading.current_thread() is threading.main_thread()
        if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, self._note_interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _note_interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
