"""Files of problems that have no model here, but whose layouts are close to ours."""

import re
from collections.abc import Sequence
from typing import Final

from .text import Line

_BRACKETED: Final = re.compile(r"\[-?[0-9]+\]")


def lookalike(lines: Sequence[Line]) -> str | None:
    """What these lines, which start after any title, appear to be."""
    if lines[1:] and lines[1].words() == "processing times":
        return "a flow shop in Taillard's layout, which has no table of machines"
    if any(_BRACKETED.fullmatch(field) for line in lines[1:4] for field in line.fields):
        return "a project with time lags (RCPSP/max)"
    return None
