"""Run someone's program under limits.

A shell only sets those, and never reads the program's words. To fork this process for it would
cost half as much as a small run.
"""

import os
import platform
import shlex
import shutil
import signal
import subprocess
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Final

from ...traces import InputError
from ...traces.errors import quote
from .limits import MAX_FILE_BYTES, WALL_FACTOR

_STARTER: Final = "lcgcheck-start"  # the name under which the shell reports its own errors


def split_words(text: str, what: str = "the command") -> list[str]:
    """As a shell would."""
    try:
        return shlex.split(text)
    except ValueError as error:
        raise InputError(f"{what} {quote(text)} cannot be split: {error}") from None


def has_mark(words: Sequence[str], mark: str) -> bool:
    return any(f"{{{mark}}}" in word for word in words)


def filled(words: Sequence[str], marks: Mapping[str, object]) -> list[str]:
    for mark, value in marks.items():
        words = [word.replace(f"{{{mark}}}", str(value)) for word in words]
    return list(words)


def require_program(name: str) -> None:
    if shutil.which(name) is None:
        place = f"seen from {os.getcwd()} on {platform.node()}"
        raise InputError(f"the program {quote(name)} is missing or not executable, {place}")


def execute(
    words: list[str], output: Path, errors: Path, seconds: float, megabytes: int
) -> int | None:
    """The exit code, or None for a time-out. Whatever the program has started ends with it."""

    def end() -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

    def give_up() -> None:
        late.set()
        end()

    limits = {"d": 1024 * megabytes, "f": MAX_FILE_BYTES // 512, "t": int(seconds) + 1}
    script = "".join(f"ulimit -S -{flag} {most} 2>/dev/null; " for flag, most in limits.items())
    with output.open("ab") as out, errors.open("ab") as err:
        process = subprocess.Popen(
            ["/bin/sh", "-c", script + 'exec "$@"', _STARTER, *words],
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            start_new_session=True,
        )
    late = threading.Event()  # a wait with a time-out would poll, and oversleep a short run
    timer = threading.Timer(WALL_FACTOR * seconds, give_up)
    timer.start()
    try:
        code = process.wait()
    finally:
        timer.cancel()
        end()
        process.wait()
        timer.join()
    if code in (126, 127) and (said := errors.read_bytes()).startswith(_STARTER.encode()):
        why = said.decode(errors="replace").strip().rpartition(": ")[2]
        raise InputError(f"{quote(words[0])} cannot be started: {why}")
    out_of_time = code in (-signal.SIGXCPU, 128 + signal.SIGXCPU)  # the last is a shell's report
    return None if late.is_set() or out_of_time else code
