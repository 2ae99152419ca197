"""The layouts of instance files, told apart by their content."""

import re
from collections.abc import Collection
from functools import partial
from typing import Final

from ...traces.errors import InputError, printable, quote
from .entry import Entry, Reading
from .or_library import named_entries
from .psplib import is_psplib, read_psplib
from .taillard import taillard_entries
from .text import lines_of

_DZN_ARRAY: Final = re.compile(r"^[^%#\n=]{0,200}=[^%#\n\[]{0,200}+\s{0,200}+\[", re.MULTILINE)
_NAMES_SHOWN: Final = 6


def read_layout(
    text: str, problem: str | None, pick: str | None, ignore: Collection[str]
) -> Reading:
    """Errors carry the line, not the file."""
    return _picked(_entries(text, problem, ignore), pick).read()


def _entries(text: str, problem: str | None, ignore: Collection[str]) -> list[Entry]:
    if ";" in text and _DZN_ARRAY.search(text):
        from .dzn_problems import read_dzn  # lark takes longer to load than a small search

        return [Entry(None, partial(read_dzn, text, ignore))]
    lines = lines_of(text)
    if is_psplib(lines):
        return [Entry(None, lambda: Reading(read_psplib(lines)))]
    return taillard_entries(lines) or named_entries(lines, problem)


def _picked(entries: list[Entry], pick: str | None) -> Entry:
    if pick is None and len(entries) == 1:
        return entries[0]
    wanted = (pick or "").strip().lower()
    named = [entry for entry in entries if entry.name and entry.name.lower() == wanted]
    if len(named) == 1:
        return named[0]
    if not named and re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(entries):
        return entries[int(wanted) - 1]
    if len(entries) == 1:
        raise InputError(f"it holds one instance, which is not {quote(pick or '')}; drop --pick")
    ways = f"a number from 1 to {len(entries)}"
    if named:
        raise InputError(f"{len(named)} instances are called {quote(wanted)}; give --pick {ways}")
    names = [printable(entry.name[:30]) for entry in entries if entry.name]
    if len(names) > _NAMES_SHOWN:
        names[_NAMES_SHOWN - 2 : -1] = ["..."]
    ways += f", or a name: {', '.join(names)}" if names else ""
    missing = "" if pick is None else f", and none is {quote(pick)}"
    raise InputError(f"it holds {len(entries)} instances{missing}; give --pick {ways}")
