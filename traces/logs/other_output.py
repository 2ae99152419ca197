"""Tell a solver's other output from a line of its log that has been glued to some."""

import re
from collections.abc import Callable
from typing import Final

from .literals import NAME

_START: Final = rf"[\s\[({{~!]*+(?:not\s++)?-?(?:({NAME})|[?@]|$)"
_AFTER_ARROW: Final = re.compile(rf"(?<!<)(?:->|=>){_START}")
_AFTER_KEYWORD: Final = re.compile(rf"(?:bound|solution|nogood|block)\s*:{_START}")
_STATEMENT: Final = re.compile(
    rf"lcg-log\s*:|define\s*:\s*{NAME}\s*(?:<->|<=>|=)|end\s*:\s*(?:optimal|infeasible|feasible|exhausted)"
)
_COMPARED: Final = re.compile(rf"(?<![\w.])({NAME})[<>=!]=-?[0-9]")
_BY_CHUFFED: Final = re.compile(rf"[0-9],({NAME})[^,\s]*,")
_WORDS: Final = ("true", "false", "UNKNOWN_LITERAL")
# Each of these can be read as literals: `x = 3;` of a solution, or a dash of the line below one.
_GLUED_START: Final = re.compile(r"\w+ = |-(?!>)")
_REST_OF_ASSIGNMENT: Final = re.compile(r"=\s.*;$")


def looks_like_ours(text: str, is_name: Callable[[str], bool]) -> bool:
    """Whether some part of it is an explanation, a statement or a literal on the model."""
    if _STATEMENT.search(text):
        return True
    for pattern in (_AFTER_ARROW, _AFTER_KEYWORD, _COMPARED, _BY_CHUFFED):
        for match in pattern.finditer(text):
            name = match[1]
            is_open_end = name is None and match[0][-1] not in "?@"
            if is_open_end and pattern is _AFTER_KEYWORD and not match[0].startswith("nogood"):
                continue
            if name is None or name in _WORDS or is_name(name):
                return True
    return False


def may_start_with_other_output(text: str) -> bool:
    return _GLUED_START.match(text) is not None


def is_rest_of_other_output(text: str) -> bool:
    """The `= true;` of `b = true;`, whose `b` may have gone into an explanation."""
    return _REST_OF_ASSIGNMENT.match(text) is not None
