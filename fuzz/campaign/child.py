"""A child process that calls functions for its parent, and can be lost or killed."""

import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from types import FrameType
from typing import Final, TypeVar, cast

from ...traces import InputError

Value = TypeVar("Value")

_START: Final = (
    f"import sys; sys.path[:] = sys.argv[3:]; import {__name__} as child; "
    "child.serve(*map(int, sys.argv[1:3]))"
)
_GRACE_SECONDS: Final = 1.0


class LostError(Exception):
    """The child ended with this code, or was killed for its silence if that is None."""

    def __init__(self, code: int | None) -> None:
        super().__init__(code)
        self.code = code


class Child:
    """It ends with its parent. It has a session of its own, so Ctrl-C reaches only the parent."""

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self._connection, theirs = Pipe()
        lifeline, self._lifeline = Pipe(duplex=False)  # nothing is sent; it only closes
        descriptors = [theirs.fileno(), lifeline.fileno()]
        with theirs, lifeline:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, descriptors), *sys.path],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, **(environment or {})},
                pass_fds=descriptors,
                start_new_session=True,
            )

    def call(
        self, function: Callable[..., Value], *arguments: object, timeout: float | None = None
    ) -> Value:
        """What the function returns or raises there. After LostError the child is useless."""
        try:
            self._connection.send((function, arguments))
            if not self._connection.poll(timeout):
                self.kill()
                raise LostError(None)
            error, value = self._connection.recv()
        except (EOFError, OSError):
            raise LostError(self._process.wait()) from None
        if error is not None:
            raise error
        return cast(Value, value)

    def kill(self) -> None:
        """Safe while another thread waits in `call`."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._connection.close()
        self._lifeline.close()


class _Orphaned(BaseException):
    pass


def _orphaned(_number: int, _frame: FrameType | None) -> None:
    raise _Orphaned


def _end_with_parent(lifeline: int) -> None:
    """Let the main thread unwind, so that it ends what it has started; then end in any case."""
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    os.read(lifeline, 1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


def serve(descriptor: int, lifeline: int) -> None:
    connection: Connection[object, tuple[Callable[..., object], tuple[object, ...]]]
    connection = Connection(descriptor)
    os.set_inheritable(connection.fileno(), False)
    signal.signal(signal.SIGTERM, _orphaned)
    threading.Thread(target=_end_with_parent, args=[lifeline], daemon=True).start()
    with suppress(EOFError, OSError, _Orphaned):
        while True:
            function, arguments = connection.recv()
            reply: tuple[Exception | None, object]
            try:
                reply = None, function(*arguments)
            except InputError as error:
                reply = InputError(str(error)), None
            except Exception:
                reply = RuntimeError(f"in a child process:\n{traceback.format_exc()}"), None
            connection.send(reply)
