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
    rf"{_SEPARATORS}(?:(UNKNOWN_LITERAL \(\d+\)|\?\S*)|(~|!|¬|-|not\b)?\s*+([\[(])?\s*+({NAME})"
    rf"(?:(?:\s*+-\s*+({NAME}))?\s*+(>=|<=|==|!=|=|<|>|≥|≤|≠)\s*+([-+]?[0-9]++|true|false)(?![\w.]))?"
    rf"(?(3)\s*+[\])]))(?![<>=!-]){_SEPARATORS}"
)
_OPS: Final = {"=": "==", "≥": ">=", "≤": "<=", "≠": "!=", "<": "<=", ">": ">="}
_STEPS: Final = {"<": -1, ">": 1}
_PLAIN: Final = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)[<>=!]=-?[0-9]{1,18}")


class LiteralReader:
    """Turns them into the trace format's, or into TRUE, FALSE or UNNAMED."""

    def __init__(self, model: Model, aliases: dict[str, str]) -> None:
        self._variables = model.variables
        self._aliases = aliases

    def read(self, text: str) -> list[str]:
        words = text.split()
        for word in words:
            plain = _PLAIN.fullmatch(word)
            if plain is None or plain[1] not in self._variables:
                return self._read_any(text.strip(" \t,;"))
        return words

    def variable(self, written: str) -> str:
        name = (
            written if written in self._variables else self._aliases.get(written.replace(" ", ""))
        )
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
            holds = literal.value <= 0 if literal.op == ">=" else literal.value >= 0
            return TRUE if holds == (no is None) else FALSE
        return str(literal if no is None else literal.negation())

    def _boolean(self, x: str, y: str | None, op: str, value: str) -> Literal:
        ranges = self._variables[x].ranges()
        if y or op not in ("=", "==", "!=", "≠") or any(lo < 0 or hi > 1 for lo, hi in ranges):
            raise InputError(
                f"{quote(x)} is not used as a Boolean can be; compare it with a number"
            )
        true = Literal(x, None, ">=", 1)
        return true if (value == TRUE) == (op in ("=", "==")) else true.negation()
