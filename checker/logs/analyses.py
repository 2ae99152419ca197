"""Find the lines that a learned clause was resolved from.

A log that is printed during conflict analysis has a conflict, and then the explanations of its
literals. Their resolvent has every literal of the clause that the solver learns. It may have a few
more: those that are true at the root, and those whose explanation was not printed. So when that
clause comes as a line, its atoms lead to those premises. This is only a hint for the kernel.
"""

from typing import Final

from ..kernel.log import Bounds, LogKernel, Step
from ..kernel.terms import Atom
from .lines import PENDING, Line
from .omissions import Omissions

_MAX_LINES: Final = 4_000_000  # of all analyses, beyond which the older half is dropped
_MAX_LENGTH: Final = 20_000
_SHELF: Final = 60  # analyses, so that a set of them fits in one machine word
_MAX_EXTRA: Final = 8  # atoms of a resolvent beyond twice those of the line
_MAX_LOOKS: Final = 200
_MAX_TRIES: Final = 4
_SHORT: Final = 12  # atoms of a resolvent that may yet give a root fact


class Analysis:
    def __init__(self, lines: list[Line]) -> None:
        self.lines: Final = lines
        self.resolvent: list[Atom] = []
        self.has_meaning = False
        self.gave_fact = False

    def resolve(self) -> None:
        atoms: set[Atom] = set()
        self.has_meaning = True
        for line in self.lines:
            step = line.stated()
            self.has_meaning = self.has_meaning and step.has_meaning
            atoms.update(step.atoms)
            if step.lit is not None:
                atoms.discard(step.lit)
                atoms.discard(step.atoms[-1])
        self.resolvent = _open_at_root(list(atoms))

    def essence(self) -> list[Atom]:
        """The resolvent, less each atom that a bound implies which is concluded or is stronger."""
        bounds = Bounds()
        for line in self.lines:
            lit = line.stated().lit
            if lit is not None:
                bounds.add(lit)
        atoms = [atom for atom in self.resolvent if not bounds.imply(atom)] or self.resolvent
        return [a for a in atoms if not any([_implies(b, a) for b in atoms if b is not a])]

    def premises(self) -> list[Step]:
        return [line.stated() for line in self.lines]

    def is_pending(self) -> bool:
        return any(line.state == PENDING for line in self.lines)


class _Shelf:
    """Some analyses. For each atom, `holders` has a bit for each resolvent with it."""

    def __init__(self) -> None:
        self.analyses: Final[list[Analysis]] = []
        self.holders: Final[dict[Atom, int]] = {}

    def add(self, analysis: Analysis) -> None:
        self.analyses.append(analysis)
        self.index(len(self.analyses) - 1)

    def index(self, place: int) -> None:
        bit, holders = 1 << place, self.holders
        for atom in self.analyses[place].resolvent:
            holders[atom] = holders.get(atom, 0) | bit

    def having(self, atoms: list[Atom]) -> int:
        bits = (1 << len(self.analyses)) - 1
        for atom in atoms:
            bits &= self.holders.get(atom, 0)
            if bits == 0:
                break
        return bits


class Analyses:
    """A resolvent of one literal gives a root fact."""

    def __init__(self, kernel: LogKernel, omissions: Omissions) -> None:
        self._omissions: Final = omissions
        self.meanings_changed = False
        self._kernel: Final = kernel
        self._open: list[Line] | None = None
        self._shelves: list[_Shelf] = []
        self._units: list[Analysis] = []  # whose fact is still to come
        self._line_count = 0
        self._root_size = 0  # when all resolvents were last shortened

    def begin(self) -> None:
        self.end()
        self._open = []

    def add(self, line: Line) -> None:
        """A line that was not stated leaves its literal unresolved, as one that was not printed."""
        lines = self._open
        if lines is not None and line.step is not None and len(lines) < _MAX_LENGTH:
            lines.append(line)

    def end(self) -> None:
        lines, self._open = self._open, None
        if not lines or not lines[0].is_conflict:
            return
        analysis = Analysis(lines)
        analysis.resolve()
        if not self._shelves or len(self._shelves[-1].analyses) == _SHELF:
            self._shelves.append(_Shelf())
        self._shelves[-1].add(analysis)
        self._take_fact(analysis)
        self._line_count += len(lines)
        if self._line_count > _MAX_LINES:
            self._shelves = self._shelves[len(self._shelves) // 2 + 1 :]
            self._line_count = sum([len(x.lines) for s in self._shelves for x in s.analyses])

    def confirm(self, step: Step) -> bool:
        """From an analysis whose resolvent has all its atoms, and not many more."""
        atoms = _open_at_root(step.atoms)
        most, looks, tries = 2 * len(atoms) + _MAX_EXTRA, 0, 0
        for index in range(len(self._shelves) - 1, -1, -1):
            shelf = self._shelves[index]
            bits = shelf.having(atoms)
            if bits == 0:
                continue
            found = [x for place, x in enumerate(shelf.analyses) if bits >> place & 1]
            looks += len(found)
            for analysis in sorted(found, key=_size)[:_MAX_TRIES]:
                if len(analysis.resolvent) <= most:
                    if self._confirm_from(analysis, step, restoring=tries == 0):
                        return True
                    tries += 1
            if looks > _MAX_LOOKS or tries > 2 * _MAX_TRIES:
                break
        return False

    def _confirm_from(self, analysis: Analysis, step: Step, *, restoring: bool) -> bool:
        kernel, premises = self._kernel, analysis.premises()
        if kernel.by_propagation(step, premises):
            return True
        if not (restoring and analysis.has_meaning):
            return False
        own = set(step.atoms)
        missing = [atom for atom in _open_at_root(analysis.resolvent) if atom not in own]
        return kernel.by_propagation(step, self._omissions.restored(premises, missing))

    def is_stale(self) -> bool:
        root_size = len(self._kernel.replay.trail.entries)
        return bool(self._shelves) and (self.meanings_changed or root_size != self._root_size)

    def refresh(self) -> None:
        """After the root has grown, or numbered literals have been given meanings."""
        self._root_size = len(self._kernel.replay.trail.entries)
        for shelf in self._shelves:
            for place, analysis in enumerate(shelf.analyses):
                before = analysis.resolvent
                if self.meanings_changed and not analysis.has_meaning:
                    analysis.resolve()
                    shelf.index(place)
                elif any([atom.is_true() for atom in before]):
                    analysis.resolvent = _open_at_root(before)
                if analysis.resolvent is not before:
                    self._take_fact(analysis)
        self.meanings_changed = False

    def retry_units(self) -> None:
        """Their premises may have been confirmed since."""
        waiting, self._units = self._units, []
        for analysis in waiting:
            self._take_fact(analysis)

    def _take_fact(self, analysis: Analysis) -> None:
        if len(analysis.resolvent) > _SHORT or not analysis.has_meaning or analysis.gave_fact:
            return
        kernel, atoms = self._kernel, analysis.essence()
        if len(atoms) > 1:
            return
        step = Step(atoms, None, kernel.stage, None)
        if kernel.by_propagation(step, analysis.premises()):
            analysis.gave_fact = True
            kernel.adopt(step)
        elif analysis.is_pending():
            self._units.append(analysis)


def _open_at_root(atoms: list[Atom]) -> list[Atom]:
    return [atom for atom in atoms if not atom.is_true()]


def _size(analysis: Analysis) -> int:
    return len(analysis.resolvent)


def _implies(one: Atom, other: Atom) -> bool:
    bounds = Bounds()
    bounds.add(one)
    return bounds.imply(other)
