"""Factors: names for conjunctions of literals. Each is expanded once, at its first use."""

from typing import Final

from ...traces.errors import InputError, quote
from ...traces.literals import factor_id, require_name
from .terms import Atom, Terms


class _Factor:
    def __init__(self, parts: "list[Atom | _Factor]", level: int) -> None:
        self.parts = parts
        self.level: Final = level
        own = [part for part in parts if isinstance(part, Atom)]
        self._atoms = own if len(own) == len(parts) else None

    def atoms(self) -> list[Atom]:
        """In order and without repeats, or factors that cite each other twice would explode."""
        if self._atoms is None:
            seen: dict[Atom | _Factor, None] = {}
            waiting = self.parts[::-1]
            while waiting:
                part = waiting.pop()
                if isinstance(part, _Factor) and part not in seen:
                    waiting.extend(part.parts[::-1])
                seen[part] = None
            self._atoms = [part for part in seen if isinstance(part, Atom)]
            self.parts = [*self._atoms]
        return self._atoms


class Factors:
    def __init__(self, terms: Terms) -> None:
        self._terms: Final = terms
        self._live: Final[dict[str, _Factor]] = {}  # in order of definition, so levels never fall
        self.was_used = False  # whether the last list to be expanded had a factor

    def expand(self, texts: tuple[str, ...]) -> list[Atom]:
        """The atoms of a list of literals and factors."""
        atoms: list[Atom] = []
        self.was_used = False
        for text in texts:
            part = self._part(text)
            if isinstance(part, Atom):
                atoms.append(part)
            else:
                atoms.extend(part.atoms())
                self.was_used = True
        return atoms

    def define(self, name: str, texts: tuple[str, ...], level: int) -> None:
        require_name(name)
        if name in self._live:
            raise InputError(f"factor {quote(name)} is defined again while it is live")
        self._live[name] = _Factor([self._part(text) for text in texts], level)

    def forget(self, name: str) -> None:
        self._part(f"@{name}")
        del self._live[name]

    def backtrack(self, level: int) -> None:
        while self._live and self._live[next(reversed(self._live))].level > level:
            self._live.popitem()

    def _part(self, text: str) -> Atom | _Factor:
        if self._terms.known and (known := self._terms.known.get(text)) is not None:
            return known
        name = factor_id(text) if text.find("@") >= 0 else None
        if name is not None and name not in self._live:
            raise InputError(f"factor {quote(name)} is unknown or no longer live")
        return self._terms.atom(text) if name is None else self._live[name]
