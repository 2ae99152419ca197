"""Time and memory limits inside the process that runs a solver."""

import resource
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Final

# A busy machine must not make a hang, so the limit is on CPU time. The clock is for a sleeper.
WALL_FACTOR: Final = 4
MAX_FILE_BYTES: Final = 64 * 2**20
KILLED_FOR_TIME: Final = -signal.SIGVTALRM


class Hang(BaseException):
    """No `except Exception` in the code under test can swallow it."""


def _hang(_number: int, _frame: FrameType | None) -> None:
    raise Hang


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise Hang in the main thread. Compiled code that lets no signal in is killed a bit later."""
    timers = {
        signal.ITIMER_PROF: seconds,
        signal.ITIMER_REAL: WALL_FACTOR * seconds,
        signal.ITIMER_VIRTUAL: 2 * seconds + 0.1,
    }
    for number in (signal.SIGPROF, signal.SIGALRM):
        signal.signal(number, _hang)
    try:
        for timer, delay in timers.items():
            signal.setitimer(timer, delay)
        yield
    finally:
        for timer in timers:
            signal.setitimer(timer, 0)


def lower_limit(kind: int, most: int) -> None:
    """For this process and those that it starts, as far as the system allows."""
    _, hard = resource.getrlimit(kind)
    with suppress(ValueError, OSError):
        resource.setrlimit(
            kind, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard)
        )


def limit_output() -> None:
    """No file that this process writes may fill the disk."""
    lower_limit(resource.RLIMIT_FSIZE, MAX_FILE_BYTES)
