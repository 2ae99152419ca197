"""A finding as a maintainer gets it: text for a bug report that needs nothing of ours."""

import re
from typing import Final

from ..case import Failing

_KEPT_LINES: Final = 20


def bug_report(failing: Failing, solver: str, file: str, model: str, command: str) -> str:
    lines = failing.details.strip().splitlines()
    output = "\n".join([*lines[:_KEPT_LINES], *["..."] * (len(lines) > _KEPT_LINES)])
    parts = [
        f"# {_span(f'{solver}: {failing.cause}')}",
        f"With this as `{file}`:",
        _block(model),
        "the command",
        _block(command),
        *(["prints", _block(output)] if output else ["prints nothing."]),
        *_about_the_log(failing),
        f"**What is wrong:** {_span(failing.message)}",
        f"**Expected:** {_span(failing.expected)}",
    ]
    return "\n\n".join(parts) + "\n"


def _about_the_log(failing: Failing) -> list[str]:
    if not (failing.trace and failing.verdict):
        return []
    lines = failing.trace.decode(errors="replace").splitlines()[: failing.line]
    said = (
        f"It also writes a log or a proof, in which line {failing.line}, the last here, is false:"
    )
    flat = failing.flat_case().flat
    if flat.objective and flat.variables[flat.objective].size() == 1:
        said = f"The objective {flat.objective} only stops it at its first solution. {said}"
    return [said, _block("\n".join(["..."] * (len(lines) > _KEPT_LINES) + lines[-_KEPT_LINES:]))]


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _block(text: str) -> str:
    return f"{_fence(text, 3)}\n{text.strip()}\n{_fence(text, 3)}"


def _span(text: str) -> str:
    """As it is, unless Markdown would act on it."""
    text = " ".join(text.split())
    if re.search(r"[`*<>\[\]@#!&\\]|\b_|://", text):
        return f"{_fence(text, 1)} {text} {_fence(text, 1)}"
    return text
