"""Time and memory limits inside the process that runs a solver.

They need POSIX. This module is imported on Windows too, so it uses POSIX only inside functions.
"""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Final, Literal

from ...traces import InputError

# A busy machine must not make a hang, so the limit is on CPU time. The clock is for a sleeper.
WALL_FACTOR: Final = 4
MAX_FILE_BYTES: Final = 64 * 2**20


class Hang(BaseException):
    """No `except Exception` in the code under test can swallow it."""


def require_posix() -> None:
    if not (hasattr(signal, "setitimer") and hasattr(os, "killpg")):
        raise InputError(
            "fuzzing a solver needs Linux or macOS, to limit its time and memory; "
            "on Windows use WSL, or check_propagator from Python"
        )


def killed_for_time() -> int:
    """The exit code of a process that has used up its ITIMER_VIRTUAL."""
    return -signal.SIGVTALRM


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


def lower_limit(name: Literal["CORE", "DATA", "FSIZE"], most: int) -> None:
    """For this process and those that it starts, as far as the system allows."""
    import resource

    kind = getattr(resource, f"RLIMIT_{name}")
    _, hard = resource.getrlimit(kind)
    with suppress(ValueError, OSError):
        resource.setrlimit(
            kind, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard)
        )


def limit_output() -> None:
    """No file that this process writes may fill the disk."""
    lower_limit("FSIZE", MAX_FILE_BYTES)
