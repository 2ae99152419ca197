"""Factors: names for conjunctions of literals.

A factor is expanded once, at its first use. A large one then stands in reasons as a single atom,
so that a use costs no more than a literal does, unless z3 has to be asked.
"""

from typing import Final

from ...traces.errors import InputError, quote
from ...traces.literals import factor_id, require_name
from .terms import CODE_STEP, GE, Atom, Entry, Term, Terms

_SMALL: Final = 8
_REMEMBERED_ATOMS: Final = 1_000_000


class Bundle(Atom):
    """A conjunction, in the guise of `term >= value`.

    Its term stands for the atoms with their first bound shifted to 0, and its value is that shift.
    So equal codes mean equal atoms, and it shifts as they do. Nothing else constrains the term:
    where a bundle is not unpacked, it is not true and proves nothing.
    """

    def __init__(self, term: Term, shift: int, atoms: list[Atom]) -> None:
        super().__init__(term, GE, shift)
        self.atoms: Final = atoms
        self._was_true = False
        self._true_under: Entry | None = None  # the trail's last entry at that time

    def first_untrue(self, entries: list[Entry]) -> Atom | None:
        """What was true stays so for as long as the trail keeps all that it had then."""
        top = self._true_under
        if self._was_true and (top is None or _is_on(entries, top)):
            return None
        for atom in self.atoms:
            if not atom.is_true():
                return atom
        self._was_true, self._true_under = True, entries[-1] if entries else None
        return None


def _is_on(entries: list[Entry], entry: Entry) -> bool:
    return entry.position < len(entries) and entries[entry.position] is entry


def unpacked(atoms: list[Atom]) -> list[Atom]:
    plain: list[Atom] = []
    for atom in atoms:
        if isinstance(atom, Bundle):
            plain.extend(atom.atoms)
        else:
            plain.append(atom)
    return plain


class _Factor:
    def __init__(self, parts: "list[Atom | _Factor]", level: int) -> None:
        self.parts: Final = parts
        self.level: Final = level
        self.expansion: list[Atom] | None = None

    def atoms(self) -> list[Atom]:
        """In order and without repeats, or factors that cite each other twice would explode."""
        atoms: dict[int, Atom] = {}
        seen: set[_Factor] = set()
        waiting = self.parts[::-1]
        while waiting:
            part = waiting.pop()
            if isinstance(part, Atom):
                atoms[part.code] = part
            elif part not in seen:
                seen.add(part)
                if part.expansion is None:
                    waiting.extend(part.parts[::-1])
                else:
                    waiting.extend(unpacked(part.expansion)[::-1])
        return list(atoms.values())


class Factors:
    def __init__(self, terms: Terms) -> None:
        self._terms: Final = terms
        self._live: Final[dict[str, _Factor]] = {}  # in order of definition, so levels never fall
        self._contents: Final[dict[tuple[int, ...], Term]] = {}
        self._remembered = 0
        self._last_index = 0  # of a bundle's term; below those of all others, and never used again

    def expand(self, texts: tuple[str, ...]) -> list[Atom]:
        """The atoms of a list of literals and factors."""
        atoms: list[Atom] = []
        for text in texts:
            atom = self._terms.remembered.get(text)
            if atom is not None:
                atoms.append(atom)
                continue
            part = self._part(text)
            if isinstance(part, Atom):
                atoms.append(part)
                continue
            if part.expansion is None:
                members = part.atoms()
                part.expansion = members if len(members) <= _SMALL else [self._bundle(members)]
            atoms.extend(part.expansion)
        return atoms

    def _part(self, text: str) -> Atom | _Factor:
        name = factor_id(text)
        return self._terms.atom(text) if name is None else self._factor(name)

    def _bundle(self, atoms: list[Atom]) -> Bundle:
        bounds = [atom for atom in atoms if atom.term.y is None]
        shift = bounds[0].value if bounds else 0
        step = shift * CODE_STEP
        content = tuple([a.code - step if a.term.y is None else a.code for a in atoms])
        term = self._contents.get(content)
        if term is None:
            if self._remembered > _REMEMBERED_ATOMS:
                self._contents.clear()
                self._remembered = 0
            self._remembered += len(atoms)
            self._last_index -= 1
            boolean = any(atom.term.boolean for atom in atoms)
            term = Term(self._last_index, "@", None if bounds else "@@", boolean)
            self._contents[content] = term
        return Bundle(term, shift, atoms)

    def define(self, name: str, texts: tuple[str, ...], level: int) -> None:
        require_name(name)
        if name in self._live:
            raise InputError(f"factor {quote(name)} is defined again while it is live")
        self._live[name] = _Factor([self._part(text) for text in texts], level)

    def forget(self, name: str) -> None:
        self._factor(name)
        del self._live[name]

    def backtrack(self, level: int) -> None:
        while self._live and self._live[next(reversed(self._live))].level > level:
            self._live.popitem()

    def _factor(self, name: str) -> _Factor:
        if name not in self._live:
            raise InputError(f"factor {quote(name)} is unknown or no longer live")
        return self._live[name]
