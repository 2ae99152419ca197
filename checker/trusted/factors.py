"""Factors: names for conjunctions of literals."""

from typing import Final

from ...traces.errors import InputError, quote
from ...traces.literals import factor_id, require_name
from .terms import Atom, Terms


class Factors:
    """The live factors, each expanded once, when it is defined."""

    def __init__(self, terms: Terms) -> None:
        self._terms: Final = terms
        self._atoms: Final[dict[str, list[Atom]]] = {}
        self._levels: Final[dict[str, int]] = {}  # in the order of definition, so never falling

    def expand(self, texts: tuple[str, ...]) -> list[Atom]:
        """The atoms of a list of literals and factors."""
        atoms: list[Atom] = []
        for text in texts:
            atom = self._terms.remembered.get(text)
            if atom is not None:
                atoms.append(atom)
                continue
            name = factor_id(text)
            if name is None:
                atoms.append(self._terms.atom(text))
            else:
                atoms.extend(self._atoms[self._live(name)])
        return atoms

    def define(self, name: str, texts: tuple[str, ...], level: int) -> None:
        require_name(name)
        if name in self._atoms:
            raise InputError(f"factor {quote(name)} is defined again while it is live")
        # Without repeats, or factors that cite each other twice would grow exponentially.
        self._atoms[name] = list({atom.code: atom for atom in self.expand(texts)}.values())
        self._levels[name] = level

    def forget(self, name: str) -> None:
        del self._atoms[self._live(name)]
        del self._levels[name]

    def backtrack(self, level: int) -> None:
        while self._levels:
            name = next(reversed(self._levels))
            if self._levels[name] <= level:
                return
            self.forget(name)

    def _live(self, name: str) -> str:
        if name not in self._atoms:
            raise InputError(f"factor {quote(name)} is unknown or no longer live")
        return name
