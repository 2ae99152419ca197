"""All that a step can cite: the model's constraints, and the nogoods that are live."""

from typing import Final

from ...traces.errors import InputError, quote
from ...traces.literals import require_name
from ...traces.model import Model
from ..kernel.terms import Atom, Terms
from . import source_of
from .arithmetic import Arithmetic
from .clause import Nogood
from .facts import Source


class Sources:
    def __init__(self, model: Model, terms: Terms) -> None:
        self._model: Final = model
        self._terms: Final = terms
        self._arithmetic: Final[Source] = Arithmetic(terms)
        self._constraints: Final[dict[str, Source]] = {}
        self.nogoods: Final[dict[str, Nogood]] = {}

    def named(self, name: str) -> Source:
        source = self._constraints.get(name) or self.nogoods.get(name)
        if source is None:
            if name not in self._model.constraints:
                raise InputError(f"{quote(name)} is neither a constraint nor a live nogood")
            source = self._constraints[name] = source_of(self._model.constraints[name], self._terms)
        return source

    def cited(self, names: tuple[str, ...]) -> list[Source]:
        """These, and last of all arithmetic."""
        sources = [self.named(name) for name in names]
        sources.append(self._arithmetic)
        return sources

    def add_nogood(self, name: str, atoms: list[Atom]) -> None:
        require_name(name)
        if name in self._model.constraints or name in self.nogoods:
            raise InputError(f"the id {quote(name)} is defined again while it is live")
        self.nogoods[name] = Nogood(name, atoms, self._terms)

    def forget(self, name: str) -> None:
        if name in self._model.constraints:
            raise InputError(f"{quote(name)} is a constraint, which cannot be forgotten")
        if self.nogoods.pop(name, None) is None:
            raise InputError(f"nogood {quote(name)} is unknown or no longer live")
