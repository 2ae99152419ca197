"""The syntax of names, integers and literals."""

import re
from functools import lru_cache
from typing import Final, NamedTuple

from .errors import InputError, quote
from .limits import MAX_DIGITS

NAME_PATTERN: Final = r"[A-Za-z_][A-Za-z0-9_.,\[\]]*"
_SPACE: Final = r"[ \t]*"
LITERAL_PATTERN: Final = (
    rf"{_SPACE}({NAME_PATTERN}){_SPACE}(?:-{_SPACE}({NAME_PATTERN}){_SPACE})?"
    rf"(>=|<=|==|!=){_SPACE}([-+]?[0-9]+){_SPACE}"
)
FACTOR_PATTERN: Final = rf"{_SPACE}@({NAME_PATTERN}){_SPACE}"

_OPPOSITES: Final = {">=": ("<=", -1), "<=": (">=", 1), "==": ("!=", 0), "!=": ("==", 0)}
_NAME: Final = re.compile(NAME_PATTERN)
_LITERAL: Final = re.compile(LITERAL_PATTERN)
_FACTOR: Final = re.compile(FACTOR_PATTERN)


class Literal(NamedTuple):
    """`x op value`, or `x-y op value` where there is a `y`."""

    x: str
    y: str | None
    op: str
    value: int

    @property
    def names(self) -> tuple[str, ...]:
        return (self.x,) if self.y is None else (self.x, self.y)

    @property
    def term(self) -> str:
        return "-".join(self.names)

    def canonical(self) -> "Literal":
        """The one spelling of this literal in which a difference has its names in order."""
        if self.y is None or self.x < self.y:
            return self
        return Literal(self.y, self.x, "<=" if self.op == ">=" else ">=", -self.value)

    def negation(self) -> "Literal":
        op, step = _OPPOSITES[self.op]
        return Literal(self.x, self.y, op, self.value + step)

    def __str__(self) -> str:
        return f"{self.term}{self.op}{self.value}"


def parse_literal(text: str) -> Literal:
    """Read a literal such as `x>=3` or `x-y<=-4`. Raises InputError."""
    return _remembered(text) if len(text) < 100 else _parsed(text)


def _parsed(text: str) -> Literal:
    match = _LITERAL.fullmatch(text)
    if match is None:
        if factor_id(text) is not None:
            raise InputError(f'the factor {quote(text)} may stand only in "reason" and "of"')
        raise InputError(
            f"{quote(text)} is not a literal: expected a name or x-y, "
            "then >=, <=, == or !=, then an integer; a true Boolean is b>=1"
        )
    x, y, op, digits = match.groups()
    if y is not None and op in ("==", "!="):
        raise InputError(f"{quote(text)}: a difference takes only >= or <=")
    if x == y:
        raise InputError(f"{quote(text)}: a difference needs two different variables")
    return Literal(x, y, op, parse_integer(digits))


_remembered: Final = lru_cache(maxsize=2**15)(_parsed)  # each solution reads every clause anew


def factor_id(text: str) -> str | None:
    """The id in `@id`, or None for any other text."""
    match = _FACTOR.fullmatch(text)
    return match[1] if match else None


def parse_integer(digits: str) -> int:
    """The value of a signed run of digits, within the limit on its length."""
    if len(digits.lstrip("+-")) > MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    return int(digits)


def require_name(text: str) -> None:
    if _NAME.fullmatch(text) is None:
        raise InputError(
            f"{quote(text)} is not a name: it must start with a letter or _ "
            "and go on with letters, digits and _ . , [ ]"
        )
