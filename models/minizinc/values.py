"""Values as MiniZinc prints them, in a solution or in an output model."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from ...traces.errors import InputError, quote
from ...traces.limits import MAX_NESTING
from ...traces.literals import parse_integer

IDENTIFIER: Final = r"(?:[A-Za-z_][A-Za-z0-9_]*+|'[^'\n]*+')"
_TOKEN: Final = re.compile(
    rf"""\s*+([-+]?[0-9]++(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?|{IDENTIFIER}|"(?:\\.|[^"\\])*+"|<>|\.\.|\S)"""
)
_INTEGER: Final = re.compile(r"[-+]?[0-9]+")
_WORD: Final = re.compile(IDENTIFIER)
_CONSTANTS: Final = {"false": False, "true": True, "<>": None}
_CLOSING: Final = {"[": "]", "(": ")", "{": "}"}


class Applied(NamedTuple):
    """A function or an enum's constructor, with its arguments."""

    name: str
    arguments: list["Term"]


class Span(NamedTuple):
    first: "Term"
    last: "Term"


class Array(NamedTuple):
    """In row order. `labels` has each run of indices that were written beside the items."""

    items: list["Term"]
    labels: list[list["Term"]]


class Compound(NamedTuple):
    """A tuple, whose fields are called 1, 2, ...; or a record, with its fields sorted."""

    fields: dict[str, "Term"]


class Other(NamedTuple):
    """A set, a float or a string."""

    text: str


Term = int | str | Applied | Span | Array | Compound | Other | None
"""A Boolean is a `bool`, a `str` is an identifier without its quotes, and None is absent."""


def parse_term(text: str) -> Term:
    """Raises InputError."""
    parser = _Parser(text)
    term = parser.term(0)
    if parser.next:
        raise parser.surprise()
    return term


def key_of(term: Term) -> str:
    """One spelling for each member of an enum, such as `Job(paint it)`."""
    if isinstance(term, Applied):
        return f"{term.name}({','.join(map(key_of, term.arguments))})"
    return term.text if isinstance(term, Other) else str(term)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens: Iterator[str] = (match[0] for match in _TOKEN.finditer(text))
        self.next, self._is_spaced = "", False
        self._take()

    def _take(self) -> str:
        token, following = self.next, next(self._tokens, "")
        self.next, self._is_spaced = following.lstrip(), following[:1].isspace()
        return token

    def _ends(self, item: Term, closing: str) -> bool:
        """Only between two constants will a space do. `[x[0]+1, y]` is no list of values."""
        is_constant = self.next in _CONSTANTS or _INTEGER.fullmatch(self.next) is not None
        is_apart = isinstance(item, int) and self._is_spaced and is_constant
        return is_apart or self.next in (",", "|", closing)

    def surprise(self) -> InputError:
        found = quote(self.next) if self.next else "the end"
        return InputError(f"a value cannot go on with {found}")

    def term(self, depth: int) -> Term:
        if depth > MAX_NESTING:
            raise InputError(f"a value is nested more than {MAX_NESTING} deep")
        term = self._atom(depth)
        if self.next == "..":
            self._take()
            term = Span(term, self._atom(depth))
        while self.next == "union":
            self._take()
            self.term(depth + 1)
            term = Other("a set")
        return term

    def _atom(self, depth: int) -> Term:
        if self.next in _CLOSING:
            return self._bracketed(depth)
        if _INTEGER.fullmatch(self.next):
            return parse_integer(self._take())
        if self.next in _CONSTANTS:
            return _CONSTANTS[self._take()]
        if _WORD.fullmatch(self.next):
            name = self._take().strip("'")
            return Applied(name, self._entries(depth).items) if self.next == "(" else name
        if self.next[:1] == '"' or self.next[-1:].isdigit():
            return Other(self._take())
        raise self.surprise()

    def _bracketed(self, depth: int) -> Term:
        opening = self.next
        entries = self._entries(depth)
        if opening == "[":
            return entries
        if opening == "{":
            return Other("a set")
        names = [key_of(label) for run in entries.labels for label in run]
        if not names:
            return Compound({str(k): item for k, item in enumerate(entries.items, 1)})
        if not len(set(names)) == len(names) == len(entries.items):
            raise InputError("each field of a record needs a name of its own")
        fields = dict(zip(names, entries.items, strict=True))
        return Compound({name: fields[name] for name in sorted(fields)})

    def _entries(self, depth: int) -> Array:
        """A matrix may have a first row of labels alone, for its columns."""
        closing = _CLOSING[self._take()]
        items: list[Term] = []
        labels: list[list[Term]] = [[]]
        while self.next != closing:
            if self.next in (",", "|"):
                if self._take() == "|" and labels[-1] and not items:
                    labels.append([])
                continue
            entry = self.term(depth + 1)
            if self.next == ":":
                self._take()
                labels[-1].append(entry)
            elif self._ends(entry, closing):
                items.append(entry)
            else:
                raise self.surprise()
        self._take()
        return Array(items, labels)
