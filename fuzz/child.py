"""A child process that calls functions for its parent, and can be lost or killed."""

import os
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Final, TypeVar, cast

from ..traces import InputError

Value = TypeVar("Value")

_START: Final = (
    f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as c; c.serve(sys.argv[1])"
)


class LostError(Exception):
    """The child ended with this code, or was killed for its silence if that is None."""

    def __init__(self, code: int | None) -> None:
        super().__init__(code)
        self.code = code


class Child:
    """It ends with its parent. It has a session of its own, so Ctrl-C reaches only the parent."""

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self._connection, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, str(theirs.fileno()), *sys.path],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, **(environment or {})},
                pass_fds=[theirs.fileno()],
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


def serve(descriptor: str) -> None:
    connection: Connection[object, tuple[Callable[..., object], tuple[object, ...]]]
    connection = Connection(int(descriptor))
    os.set_inheritable(connection.fileno(), False)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with suppress(EOFError, OSError):
        while True:
            function, arguments = connection.recv()
            reply: tuple[Exception | None, object]
            try:
                reply = None, function(*arguments)
            except InputError as error:
                reply = InputError(str(error), None, None), None
            except Exception:
                reply = RuntimeError(f"in a child process:\n{traceback.format_exc()}"), None
            connection.send(reply)
