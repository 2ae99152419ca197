"""The signs that people print, as those that the reader knows."""

import re
from typing import Final

_COLOUR: Final = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_SIGNS: Final = str.maketrans(
    {
        **dict.fromkeys("→⇒⟹⟶", "->"),
        **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}", "-"),
        **dict.fromkeys("≥⩾", ">="),
        **dict.fromkeys("≤⩽", "<="),
        "≠": "!=",
        "⟦": "[",
        "⟧": "]",
        "⊥": " false ",
        "\N{DOWN TACK}": " true ",
        "∧": " ",
        "¬": "~",
        "\N{NO-BREAK SPACE}": " ",
        "\ufeff": " ",
    }
)


def in_plain_signs(text: str) -> str:
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    return text if text.isascii() else text.translate(_SIGNS)
