"""What MiniZinc data and FlatZinc have in common: comments, and strings that no model needs."""

import re
from typing import Final

_NOISE: Final = re.compile(
    r'"(?:\\.|[^"\\\n])*+"?|%[^\n]*|#[^\n]*|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)|\x1a|\ufeff'
)
_STRING: Final = re.compile(r'"(?:\\.|[^"\\\n])*+"')


def bare(text: str) -> str:
    """Without comments, and with every string empty, so a `;` ends an item. Lines stay put."""
    return _NOISE.sub(_blank, text)


def _blank(match: re.Match[str]) -> str:
    """What is never closed stays, for the parser to refuse."""
    noise = match[0]
    if noise[0] == '"':
        return '""' if _STRING.fullmatch(noise) else noise
    if noise.startswith("/*") and not noise[2:].endswith("*/"):
        return noise
    return " " + "\n" * noise.count("\n")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
