"""The files of a MiniZinc model, and the files of its own that they include."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Final

from ...traces.limits import MAX_INSTANCE_BYTES
from .driver import library_folders
from .items import items_in

_INCLUDE: Final = re.compile(r'\binclude\s*"([^"\n]*)"')


def is_mentioned(pattern: str, files: Iterable[str]) -> bool:
    """Whether an item of the model matches. MiniZinc's own library is not searched."""
    return any(re.search(pattern, item) for item in _items_of(files))


def _items_of(files: Iterable[str]) -> Iterator[str]:
    waiting = [path for path in files if path.lower().endswith(".mzn")]
    seen = set()
    while waiting:
        path = waiting.pop()
        with suppress(OSError, ValueError):
            if not os.path.isfile(path) or os.path.realpath(path) in seen:
                continue
            seen.add(os.path.realpath(path))
            with open(path, encoding="utf-8", errors="replace") as file:
                text = file.read(MAX_INSTANCE_BYTES)
            waiting += (str(Path(path).parent / name) for name in _INCLUDE.findall(text))
            yield from (item for _, item in items_in(text))


def with_absolute_includes(text: str, path: str) -> str:
    """The text of the file at `path`, to be compiled from another folder.

    As in MiniZinc, a file of the library comes before one of the same name beside it.
    """
    folder = Path(path).absolute().parent

    def absolute(include: re.Match[str]) -> str:
        name = include[1]
        if not os.path.isfile(folder / name):
            return include[0]
        if any(os.path.isfile(library / name) for library in library_folders()):
            return include[0]
        located = json.dumps((folder / name).as_posix(), ensure_ascii=False)
        return include[0].replace(f'"{name}"', located)

    return _INCLUDE.sub(absolute, text)
