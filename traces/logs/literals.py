"""Literals as solvers print them, and the names that they may use."""

import re
from typing import Final

from ..errors import InputError, quote
from ..literals import Literal, parse_integer
from ..model import Model

NAME: Final = r"[A-Za-z_][A-Za-z0-9_.]*+(?:\[[-\w, ]*\])*+"
TRUE: Final = "true"
FALSE: Final = "false"
UNNAMED: Final = "?"
_SEPARATORS: Final = r"(?:[\s,;&]|/\\)*+"
_TOKEN: Final = re.compile(
    rf"{_SEPARATORS}(~|!|-|not\b)?\s*+([\[(])?\s*+"
    rf"(?:(UNKNOWN_LITERAL ?\([0-9]{{1,18}}\)|@[0-9]{{1,18}}\b|\?[^\s\])}}]*+)"
    rf"|(constant_-[0-9]++|{NAME})"
    rf"(?:(?:\s*+-\s*+({NAME}))?\s*+(>=|<=|==|!=|=|<|>)\s*+([-+]?[0-9]++|true|false)(?![\w.]))?)"
    rf"(?(2)\s*+[\])])(?![<>=!-]){_SEPARATORS}"
)
# A word of this form means the same whatever stands beside it.
_WHOLE_WORD: Final = re.compile(
    rf"(?:constant_-[0-9]++|{NAME}(?:-{NAME})?)[<>=!]=?(?:-?[0-9]++|true|false)|true|false"
    r"|UNKNOWN_LITERAL\([0-9]+\)|~?@[0-9]+"
)
# Chuffed prints a variable of its own with no name, or with one of these. Its `x=fixed` says that a
# wide variable has its current value, which the line does not give.
_NAMELESS: Final = re.compile(
    r"(?:NO_NAME|ASSIGNED_AT_ROOT|constant_[0-9]+)?(?:[<>=!].*)?|.*=(?:not)?fixed"
)
_OPERATOR: Final = re.compile("[<>=!]")
_LISTS: Final = ("[]", "{}", "()")
_MAX_REMEMBERED: Final = 1_000_000
_OPS: Final = {"=": "==", "<": "<=", ">": ">="}
_EQUALITIES: Final = ("=", "==", "!=")
_STEPS: Final = {"<": -1, ">": 1}
_CONSTANT: Final = re.compile(r"constant_(-?[0-9]+)")  # as Chuffed names one


def is_named(literal: str) -> bool:
    """Whether it is on a variable."""
    return literal not in (TRUE, FALSE, UNNAMED) and not literal.startswith("@")


class LiteralReader:
    """Turns them into the trace format's; or into TRUE, FALSE or UNNAMED; or, for the numbered
    literal 7, into `@7>=1` or `@7<=0`."""

    def __init__(self, model: Model, aliases: dict[str, str | int], arrays: set[str]) -> None:
        self._arrays: Final = arrays
        self.variables: Final = model.variables
        self._aliases: Final = aliases
        self._words: Final[dict[str, str]] = {}

    def read(self, text: str) -> list[str]:
        literals = []
        for word in _words_of(text):
            literal = self._words.get(word) or self._whole_word(word)
            if literal is None:
                return self._read_list(text.strip(" \t,;"))
            literals.append(literal)
        return literals

    def read_chuffed(self, text: str, constant: str) -> list[str]:
        """What it has printed under no name of the model is UNNAMED. It calls a constant after the
        first array that holds it, and a literal on that is given as `constant`."""
        literals = []
        for word in _words_of(text):
            literal = self._words.get(word) or self._whole_word(word)
            if literal is None and _OPERATOR.split(word)[0] in self._arrays:
                literal = constant
            if literal is None and _NAMELESS.fullmatch(word) is None:
                return self._read_list(text.strip(" \t,;"))
            literals.append(literal or UNNAMED)
        return literals

    def _whole_word(self, word: str) -> str | None:
        if _WHOLE_WORD.fullmatch(word) is None:
            return None
        try:
            literal = self._read_any(word)[0]
        except InputError:
            return None
        if len(self._words) >= _MAX_REMEMBERED:
            self._words.clear()
        self._words[word] = literal
        return literal

    def _read_list(self, text: str) -> list[str]:
        """It may stand in brackets as a whole."""
        try:
            return self._read_any(text)
        except InputError:
            if text[:1] + text[-1:] not in _LISTS:
                raise
        return self._read_any(text[1:-1].strip(" \t,;"))

    def _constant(self, written: str) -> int | None:
        """The number that a name stands for, if it is no variable."""
        if written in self.variables:
            return None
        meaning = self._aliases.get(written.replace(" ", ""))
        if meaning is None and (named := _CONSTANT.fullmatch(written)):
            return parse_integer(named[1])
        return meaning if isinstance(meaning, int) else None

    def is_boolean(self, name: str) -> bool:
        return all(lo >= 0 and hi <= 1 for lo, hi in self.variables[name].ranges())

    def variable(self, written: str) -> str:
        name = self._aliases.get(written.replace(" ", ""))
        if written in self.variables:
            if "[" in written and name is not None and name != written:
                raise InputError(
                    f"{quote(written)} could count from 1, as FlatZinc does, or as the output does"
                )
            return written
        if isinstance(name, int):
            raise InputError(f"{quote(written)} is the constant {name}, and no variable")
        if name is None:
            raise InputError(
                f"the model has no variable {quote(written)}; define it first, or write {UNNAMED} "
                "for a literal that has no name"
            )
        return name

    def _read_any(self, text: str) -> list[str]:
        literals, at = [], 0
        while at < len(text):
            match = _TOKEN.match(text, at)
            if match is None:
                raise InputError(
                    f"{quote(text[at:].strip(), 30)} does not start with a literal, such as x>=3, "
                    "x-y<=2, x=4, b or ~b"
                )
            if match[3]:
                literals.append(_without_name(match[3], is_negated=match[1] is not None))
            else:
                literals.append(self._literal(match[1], match[4], match[5], match[6], match[7]))
            at = match.end()
        return literals

    def _literal(
        self, no: str | None, x: str, y: str | None, op: str | None, value: str | None
    ) -> str:
        if x in (TRUE, FALSE) and op is None:
            return TRUE if (x == TRUE) == (no is None) else FALSE
        if y is None and no != "-" and (constant := self._constant(x)) is not None:
            number = {None: 1, TRUE: 1, FALSE: 0}.get(value)
            if number is not None and (constant not in (0, 1) or (op or "=") not in _EQUALITIES):
                raise _no_boolean(x)
            holds = _holds(
                constant, op or "=", parse_integer(value or "") if number is None else number
            )
            return TRUE if holds == (no is None) else FALSE
        x, y = self.variable(x), y and self.variable(y)
        if no == "-" and op is not None:
            raise InputError(f"-{x}{op}{value} could mean two things; negate a literal with ~")
        if op is None or value is None or value in (TRUE, FALSE):
            literal = self._boolean(x, y, op or "=", value or TRUE)
        else:
            literal = Literal(x, y, _OPS.get(op, op), parse_integer(value) + _STEPS.get(op, 0))
        if y is not None and literal.op in ("==", "!="):
            raise InputError(f"the difference {x}-{y} takes only >= or <=")
        if x == y:  # two names of one variable
            return TRUE if _holds(0, literal.op, literal.value) == (no is None) else FALSE
        return str(literal if no is None else literal.negation())

    def _boolean(self, x: str, y: str | None, op: str, value: str) -> Literal:
        if y or op not in _EQUALITIES or not self.is_boolean(x):
            raise _no_boolean(x)
        true = Literal(x, None, ">=", 1)
        return true if (value == TRUE) == (op in ("=", "==")) else true.negation()


def _words_of(text: str) -> list[str]:
    return (text.replace("LITERAL (", "LITERAL(") if "(" in text else text).split()


def _without_name(written: str, *, is_negated: bool) -> str:
    """Chuffed's literals 2k+1 and 2k are a Boolean and its negation."""
    if written.startswith("?"):
        return UNNAMED
    if written.startswith("@"):
        number, is_true = int(written[1:]), True
    else:
        code = int(written.partition("(")[2][:-1])
        number, is_true = code // 2, code % 2 == 1
    return f"@{number}>=1" if is_true != is_negated else f"@{number}<=0"


def _no_boolean(name: str) -> InputError:
    return InputError(
        f"{quote(name)} is no Boolean, so compare it with a number, as in x>=3 or x-y<=2"
    )


def _holds(left: int, op: str, right: int) -> bool:
    gap = left - right - _STEPS.get(op, 0)
    return {">=": gap >= 0, "<=": gap <= 0, "==": gap == 0, "!=": gap != 0}[_OPS.get(op, op)]
