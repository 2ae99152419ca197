"""The items of a MiniZinc text, found without parsing them."""

import re
from collections.abc import Iterator
from typing import Final

_PIECE: Final = re.compile(
    r"""(?P<comment>%[^\n]*|/\*(?s:.*?)(?:\*/|\Z))|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+'|[;{}]"""
)


def items_in(text: str) -> Iterator[tuple[int, str]]:
    """Each without its comments and its `;`, and with the position where it starts."""
    parts: list[str] = []
    start = taken = depth = 0
    for piece in _PIECE.finditer(text):
        depth += (piece[0] == "{") - (piece[0] == "}")  # a `let` may hold a `;`
        if piece["comment"] or (piece[0] == ";" and depth <= 0):
            parts.append(text[taken : piece.start()])
            taken = piece.end()
            if not any(map(str.strip, parts)):
                parts, start = [], taken
            elif piece[0] == ";":
                yield _trimmed(start, " ".join(parts))
                parts, start = [], taken
    if (rest := " ".join([*parts, text[taken:]])).strip():
        yield _trimmed(start, rest)


def _trimmed(start: int, item: str) -> tuple[int, str]:
    return start + len(item) - len(item.lstrip()), item.strip()
