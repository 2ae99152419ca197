"""A run that fails before its trace is begun leaves the file alone, and must say so."""

import os
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from ..traces.errors import InputError
from ..traces.records import FORMAT
from ..traces.streams import read_text


class OlderTrace:
    """It looks at the bare arguments, since they may be too wrong to be parsed."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self.paths = [path for flag, path in pairwise(arguments) if flag == "--trace"]
        self.paths += [word[8:] for word in arguments if word.startswith("--trace=")]
        self._stamps = {path: _stamp(path) for path in self.paths if path != "-"}

    def remark(self) -> str:
        """The end of an error message; empty if no older trace is left."""
        for path, stamp in self._stamps.items():
            with suppress(InputError):
                untouched = stamp is not None and stamp == _stamp(path)
                if untouched and FORMAT.encode() in next(read_text(path), b""):
                    return f"; {path} is still the trace of an earlier run"
        return ""


def _stamp(path: str) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            status = os.stat(path)
            return status.st_mtime_ns, status.st_size
    return None
