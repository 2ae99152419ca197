"""Which refuted steps each later one rests on, as a bit for each.

A step rests on what it cites, on the root literals that it uses, and on the premises in PySAT's
core. That is one derivation: there may be another that avoids the refuted step.
"""

from typing import Any, Final

from pysat.solvers import Minisat22

from ...traces.records import Prop
from ..kernel.nogoods import Encoding, solve_within
from ..kernel.replay import Replay
from ..kernel.terms import Atom
from ..tactics.cone import implies

_SECONDS: Final = 10.0
_Clause = list[Atom]


class Blame:
    def __init__(self, replay: Replay, *, assume_root: bool) -> None:
        self._replay = replay
        self._trail = replay.trail
        self._premises = replay.premises
        self._assume_root = assume_root
        self._clauses: dict[int, tuple[_Clause, int]] = {}  # by identity, which holding them keeps
        self._root: dict[int, int] = {}  # by position
        self._kept_at_most = 1000
        self._all = 0

    def mark(self, clause: _Clause, bits: int) -> None:
        if bits:
            self._all |= bits
            self._clauses[id(clause)] = clause, bits
        if len(self._clauses) > self._kept_at_most:
            live = {id(clause), *map(id, self._premises.every())}
            self._clauses = {key: item for key, item in self._clauses.items() if key in live}
            self._kept_at_most = 1000 + 2 * len(live)

    def explained(self, step: Any, clause: _Clause, own: int) -> None:  # noqa: ANN401
        """Before the step takes effect."""
        bits = own
        for name in step.by:
            if (nogood := self._premises.nogoods.get(name)) is not None:
                bits |= self._bits_of(nogood.atoms)
        if self._assume_root:
            bits |= self._of_root(list(self._root))
        self.mark(clause, bits)
        if isinstance(step, Prop) and self._trail.level() == 0:
            reason = [atom for atom in clause[:-1] if atom.is_true()]
            used = [
                entry.position
                for atom in reason
                for entry in atom.term.entries[: atom.term.count_before(atom.made_true_at() + 1)]
                if entry.position == atom.made_true_at() or not self._has_one_cause(atom)
            ]
            self._root[len(self._trail.entries)] = bits | self._of_root(used)

    def untrue_reason(self, step: object, own: int) -> None:
        """Its clause is sound all the same. Only at the root is its literal a premise."""
        if isinstance(step, Prop) and self._trail.level() == 0:
            position = len(self._trail.entries)
            self._root[position] = self._root.get(position, 0) | own
            self._all |= own

    def of_nogood(self, nogood: _Clause) -> int:
        """For one that follows."""
        if not self._all:
            return 0
        bits = self._core(nogood, self._premises.some(self._replay.outside.hint(nogood)))
        if bits is None:
            bits = self._core(nogood, self._premises.every())
        return self._all if bits is None else bits

    def live(self) -> int:
        """The bits of all that a later step may still rest on."""
        bits = self._of_root(list(self._root))
        for clause in self._premises.every():
            bits |= self._bits_of(clause)
        self._all = bits
        return bits

    def _has_one_cause(self, atom: Atom) -> bool:
        return implies(self._trail.entries[atom.made_true_at()].atom, atom)

    def _bits_of(self, clause: _Clause | None) -> int:
        return self._clauses.get(id(clause), (None, 0))[1]

    def _of_root(self, positions: list[int]) -> int:
        bits, size = 0, self._trail.root_size()
        for position in positions:
            bits |= self._root.get(position, 0) if position < size else 0
        return bits

    def _core(self, nogood: _Clause, clauses: list[_Clause]) -> int | None:
        encoding, size = Encoding(), self._trail.root_size()
        sound = min([size, *(position for position, bits in self._root.items() if bits)])
        stated = [([encoding.literal(atom)], 0) for atom in nogood]
        stated += [([-encoding.literal(a) for a in c], self._bits_of(c)) for c in clauses]
        terms = set(encoding.ladders)
        stated += [
            ([encoding.literal(entry.atom)], self._root.get(entry.position, 0))
            for entry in self._trail.entries[sound:size]
            if entry.atom.term in terms or entry.lo > entry.hi
        ]
        encoding.relate(sound)
        suspects = list({bits for _, bits in stated if bits})
        switches = {bits: switch for switch, bits in enumerate(suspects, encoding.count + 1)}
        switched = [[*clause, -switches[bits]] if bits else clause for clause, bits in stated]
        with Minisat22(bootstrap_with=encoding.clauses + switched) as solver:
            if solve_within(solver, [], _SECONDS) is False:
                return 0
            if solve_within(solver, list(switches.values()), _SECONDS) is not False:
                return None
            core, blamed = set(solver.get_core() or switches.values()), 0
        for bits, switch in switches.items():
            blamed |= bits if switch in core else 0
        return blamed
