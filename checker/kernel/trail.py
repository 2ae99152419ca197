"""The trail: the literals that the solver holds true, in order and by decision level."""

from typing import Final

from .terms import EQ, GE, LE, NE, NOW, Atom, Entry


class Trail:
    def __init__(self) -> None:
        self.entries: Final[list[Entry]] = []
        self.level_starts: Final[list[int]] = []
        self.solutions = 0  # so far

    def level(self) -> int:
        return len(self.level_starts)

    def root_size(self) -> int:
        """The entries before this position are at level 0, where only `prop` can put them."""
        return self.level_starts[0] if self.level_starts else len(self.entries)

    def open_level(self) -> None:
        self.level_starts.append(len(self.entries))

    def push(self, atom: Atom, clause: list[Atom] | None, line: int) -> None:
        term, position = atom.term, len(self.entries)
        lo, hi = term.bounds_after(len(term.entries), 0)
        if not self.level_starts:
            # A root literal serves as a premise itself, so its clause and its repeats can go.
            if atom.implied_by(lo, hi, NOW):
                return
            clause = None
        if (atom.op == GE or atom.op == EQ) and atom.value > lo:
            lo = atom.value
        if (atom.op == LE or atom.op == EQ) and atom.value < hi:
            hi = atom.value
        if atom.op == NE:
            term.holes.setdefault(atom.value, position)
        lo, hi = term.past_holes(lo, hi, NOW)
        entry = Entry(atom, position, lo, hi)
        entry.clause, entry.solutions, entry.line = clause, self.solutions, line
        self.entries.append(entry)
        term.entries.append(entry)
        term.refresh()

    def backtrack(self, level: int) -> None:
        if level < len(self.level_starts):
            start = self.level_starts[level]
            for position in range(len(self.entries) - 1, start - 1, -1):
                atom = self.entries[position].atom
                if atom.op == NE and atom.term.holes[atom.value] == position:
                    del atom.term.holes[atom.value]
                atom.term.entries.pop()
                atom.term.refresh()
            del self.entries[start:], self.level_starts[level:]
