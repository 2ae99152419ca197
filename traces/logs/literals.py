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
_SEPARATORS: Final = r"(?:[\s,;&∧]|/\\)*+"
_TOKEN: Final = re.compile(
    rf"{_SEPARATORS}(?:(UNKNOWN_LITERAL \(\d+\)|\?\S*)|(~|!|¬|-|not\b)?\s*+([\[(])?\s*+"
    rf"(constant_-[0-9]++|{NAME})"
    rf"(?:(?:\s*+-\s*+({NAME}))?\s*+(>=|<=|==|!=|=|<|>|≥|≤|≠)\s*+([-+]?[0-9]++|true|false)(?![\w.]))?"
    rf"(?(3)\s*+[\])]))(?![<>=!-]){_SEPARATORS}"
)
_OPS: Final = {"=": "==", "≥": ">=", "≤": "<=", "≠": "!=", "<": "<=", ">": ">="}
_EQUALITIES: Final = ("=", "==", "!=", "≠")
_STEPS: Final = {"<": -1, ">": 1}
_PLAIN: Final = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)[<>=!]=-?")
_DIGITS: Final = "0123456789"
_CONSTANT: Final = re.compile(r"constant_(-?[0-9]+)")  # as Chuffed names one


class LiteralReader:
    """Turns them into the trace format's, or into TRUE, FALSE or UNNAMED."""

    def __init__(self, model: Model, aliases: dict[str, str | int]) -> None:
        self._variables = model.variables
        self._aliases = aliases
        self._heads: set[str] = set()  # of literals that need no change, up to their digits

    def read(self, text: str) -> list[str]:
        words = text.split()
        for word in words:
            head = word.rstrip(_DIGITS)
            if head == word or not (head in self._heads or self._is_plain(head)):
                return self._read_any(text.strip(" \t,;"))
        return words

    def _is_plain(self, head: str) -> bool:
        if (plain := _PLAIN.fullmatch(head)) and plain[1] in self._variables:
            self._heads.add(head)
        return head in self._heads

    def _constant(self, written: str) -> int | None:
        """The number that a name stands for, if it is no variable."""
        if written in self._variables:
            return None
        meaning = self._aliases.get(written.replace(" ", ""))
        if meaning is None and (named := _CONSTANT.fullmatch(written)):
            return parse_integer(named[1])
        return meaning if isinstance(meaning, int) else None

    def is_boolean(self, name: str) -> bool:
        return all(lo >= 0 and hi <= 1 for lo, hi in self._variables[name].ranges())

    def variable(self, written: str) -> str:
        name = self._aliases.get(written.replace(" ", ""))
        if written in self._variables:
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
            literals.append(UNNAMED if match[1] else self._literal(*match.group(2, 4, 5, 6, 7)))
            at = match.end()
        return literals

    def _literal(
        self, no: str | None, x: str, y: str | None, op: str | None, value: str | None
    ) -> str:
        if x in (TRUE, FALSE) and op is None:
            return TRUE if (x == TRUE) == (no is None) else FALSE
        if y is None and no != "-" and (constant := self._constant(x)) is not None:
            number = {None: 1, TRUE: 1, FALSE: 0}.get(value)
            if number is not None and (constant not in (0, 1) or op not in (None, *_EQUALITIES)):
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


def _no_boolean(name: str) -> InputError:
    return InputError(
        f"{quote(name)} is no Boolean, so compare it with a number, as in x>=3 or x-y<=2"
    )


def _holds(left: int, op: str, right: int) -> bool:
    gap = left - right - _STEPS.get(op, 0)
    return {">=": gap >= 0, "<=": gap <= 0, "==": gap == 0, "!=": gap != 0}[_OPS.get(op, op)]
