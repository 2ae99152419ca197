"""The files that `solve` writes, checked before it spends any time or overwrites anything."""

import os
from collections.abc import Sequence
from contextlib import suppress

import click

from ..console.outputs import require_no_input, require_writable_file
from ..models.instances import load_instance
from ..traces import InputError, TraceReader
from ..traces.errors import quote


def require_fit_for_trace(trace: str, instance: str | None, inputs: Sequence[str]) -> None:
    if trace == "-":
        return
    require_no_input("--trace", trace, [instance, *inputs])
    if trace.lower().endswith((".xz", ".bz2", ".zip")):
        raise click.UsageError("--trace compresses only to .gz and .zst.")
    if instance is None and os.path.isfile(trace) and _is_instance(trace):
        raise click.UsageError(
            f"{quote(trace)} is an instance, which --trace would overwrite; "
            "to solve it, write solve INSTANCE --trace FILE."
        )


def require_fit_for_gantt(
    gantt: str, trace: str | None, instance: str | None, inputs: Sequence[str]
) -> None:
    require_no_input("--gantt", gantt, [instance, *inputs])
    if not gantt.lower().endswith(".svg"):
        raise click.UsageError("--gantt writes SVG, so its file's name must end in .svg.")
    if trace is not None and os.path.realpath(trace) == os.path.realpath(gantt):
        raise click.UsageError("--gantt and --trace name the same file.")
    require_writable_file(gantt)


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
