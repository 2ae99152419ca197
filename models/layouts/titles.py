"""Lines of words before an instance. They are skipped, unless they look like part of it."""

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Final

from ...traces.errors import InputError, quote
from .text import Line

# A line whose words are all among these may give any numbers.
HARMLESS: Final = frozenset(
    """and best bound bounds date id index instance job jobs known lb lower machine machines
    makespan name nb no number of opt optimal optimum page problem seed seeds size table ub upper
    value version x year""".split()  # noqa: SIM905
)
_WORD: Final = re.compile(r"[^\W\d_]+")
_NUMBER: Final = re.compile(r"(?<![^\s=:(\[{|])[-+]?[0-9]+(?:\.[0-9]+)?(?![^\s)\]}|])")
_YEAR: Final = re.compile(r"(?:19|20)[0-9]{2}")
# In these, N stands for a number.
_DATA: Final = re.compile(
    r"^(?:N ?)+$|^N N|N N$|N N N|[=<>] ?N"  # a row, with or without a label, or a comparison
    r"|\b(?:before|after|until|by|from|within|at (?:most|least)) N"
    r"|^[a-z_. -]{1,40}: ?N$"
)
_TERMS: Final = re.compile(
    r"(?<![a-z])(?:release|ready|arrival|due|deadline|set-?up|changeover|weight|priorit|tardiness"
    r"|lag|(?:max|min)?wait|delay|horizon|capacit|transport|buffer|maintenance|(?:un)?availab)"
    r"(?:s|y|ies|ility|dates?|times?)?(?![a-z])"
)
_OTHER_PROBLEM: Final = re.compile(r"flow[ -]?shop|no[ -]wait|blocking|pre-?emptive|flexible")


def split_titles(lines: Sequence[Line]) -> tuple[Sequence[Line], Sequence[Line]]:
    count = sum(1 for _ in takewhile(Line.has_words, lines))
    return lines[:count], lines[count:]


def require_titles(lines: Iterable[Line]) -> None:
    for line in lines:
        if _holds_data(line.words()):
            raise InputError(
                f"{quote(' '.join(line.fields))} looks like data, for which the model has no "
                "place; if it is only a remark, start it with #",
                line=line.number,
            )


def other_problem(lines: Iterable[Line]) -> str | None:
    """A doubt, if a title names a problem that is none of ours."""
    named = next(filter(None, (_OTHER_PROBLEM.search(line.words()) for line in lines)), None)
    return named and f"its title says {quote(named[0])}, which is not modelled"


def _holds_data(text: str) -> bool:
    words = _WORD.findall(text)
    if not _NUMBER.search(text) or (words and HARMLESS.issuperset(words) and not {*"<>"} & {*text}):
        return False
    shape = _NUMBER.sub(lambda n: "year" if words and _YEAR.fullmatch(n[0]) else "N", text)
    shape = " ".join(re.sub(r"[][{}|*]", " ", shape).split())
    return bool(_DATA.search(shape) or _TERMS.search(text))
