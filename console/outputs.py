"""Files that a command writes, checked before it spends any time or overwrites anything."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

import click

from ..traces.errors import InputError, OutputError


def write_file(path: str | os.PathLike[str], content: bytes, mode: str = "wb") -> None:
    try:
        with open(path, mode) as file:
            file.write(content)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from None


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be made: {error.strerror or error}") from None


def require_no_input(flag: str, path: str, inputs: Iterable[str | None]) -> None:
    if not path or path.startswith("--"):
        raise click.UsageError(f"{flag} needs the name of a file.")
    if any(_same_file(source or "", path) for source in inputs):
        raise click.UsageError(f"{flag} names an input, which would be overwritten.")


def require_writable_file(path: str) -> None:
    existed = os.path.lexists(path)
    write_file(path, b"", "ab")
    if not existed:
        os.remove(path)


def require_writable_folder(folder: Path) -> None:
    """Without making it."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(f"is no folder to write in: {error.strerror}", str(nearest)) from None


def _same_file(source: str, path: str) -> bool:
    try:
        status = os.fstat(0) if source == "-" else os.stat(source)
        return os.path.isfile(path) and os.path.samestat(status, os.stat(path))
    except (OSError, ValueError):
        return False
