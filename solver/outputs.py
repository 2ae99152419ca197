"""The files that `solve` writes, checked before it spends any time or overwrites anything."""

import os
from collections.abc import Sequence
from contextlib import suppress

import click

from ..traces import InputError, OutputError, TraceReader, load_instance
from ..traces.errors import quote


def require_fit_for_trace(trace: str, instance: str | None, plugins: Sequence[str]) -> None:
    if trace == "-":
        return
    _require_no_input("--trace", trace, instance, plugins)
    if trace.lower().endswith((".xz", ".bz2", ".zip")):
        raise click.UsageError("--trace compresses only to .gz and .zst.")
    if instance is None and os.path.isfile(trace) and _is_instance(trace):
        raise click.UsageError(
            f"{quote(trace)} is an instance, which --trace would overwrite; "
            "to solve it, write solve INSTANCE --trace FILE."
        )


def require_fit_for_gantt(
    gantt: str, trace: str | None, instance: str | None, plugins: Sequence[str]
) -> None:
    _require_no_input("--gantt", gantt, instance, plugins)
    if not gantt.lower().endswith(".svg"):
        raise click.UsageError("--gantt writes SVG, so its file's name must end in .svg.")
    if trace is not None and os.path.realpath(trace) == os.path.realpath(gantt):
        raise click.UsageError("--gantt and --trace name the same file.")
    existed = os.path.lexists(gantt)
    write_file(gantt, b"", "ab")
    if not existed:
        os.remove(gantt)


def write_file(path: str, content: bytes, mode: str = "wb") -> None:
    try:
        with open(path, mode) as file:
            file.write(content)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from None


def _require_no_input(flag: str, path: str, instance: str | None, plugins: Sequence[str]) -> None:
    if not path or path.startswith("--"):
        raise click.UsageError(f"{flag} needs the name of a file.")
    if any(_same_file(source, path) for source in (instance or "", *plugins)):
        raise click.UsageError(f"{flag} names an input, which would be overwritten.")


def _is_instance(path: str) -> bool:
    """Whether the file can be solved, and is no trace that `solve` wrote."""
    with suppress(InputError):
        return not (TraceReader(path).producer or "").startswith("lcgcheck")
    for pick in (None, 1):
        for problem in (None, "openshop"):
            with suppress(InputError):
                load_instance(path, problem=problem, pick=pick)
                return True
    return False


def _same_file(source: str, path: str) -> bool:
    try:
        status = os.fstat(0) if source == "-" else os.stat(source)
        return os.path.isfile(path) and os.path.samestat(status, os.stat(path))
    except (OSError, ValueError):
        return False
