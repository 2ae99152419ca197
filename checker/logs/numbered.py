"""Lines with numbered literals: guess a meaning, resolve them away, or show that they are false."""

import heapq
from collections.abc import Iterator
from typing import Final

from pysat.solvers import Minisat22

from ...traces.literals import Literal
from ...traces.logs.run import LogRun
from ...traces.records import Disjunctive
from ..constraints.values import Values
from ..kernel.log import NUMBERED, LogKernel, Stage, Step
from ..kernel.nogoods import solve_within
from ..kernel.numbered import Numbered, Occurrences
from ..kernel.terms import GE, LE, Atom, Term
from .lines import Atoms, Line
from .neighbours import Neighbours
from .witnesses import Witnesses, all_hold

_MAX_PAIRS: Final = 20_000  # of lines, over all literals that are resolved away
_CORE_SECONDS: Final = 5.0


class NumberedLines:
    def __init__(
        self, kernel: LogKernel, run: LogRun, atoms: Atoms, neighbours: Neighbours
    ) -> None:
        self.meanings = 0
        self.parents: dict[Step, tuple[Step, Step]] = {}  # of each resolvent
        self.unresolved: set[Step] = set()  # they had a literal that no other line has negated
        self._kernel, self._run, self._atoms, self._neighbours = kernel, run, atoms, neighbours
        self._rules = Numbered(kernel)
        self._written: list[tuple[Line, list[Atom], Stage]] = []  # before any meaning is put in
        self._waiting: dict[Term, list[Line]] = {}

    def admit(self, line: Line) -> list[Line]:
        """The lines in which every literal now has a meaning."""
        step = line.stated()
        self._written.append((line, step.atoms, step.stage))
        lines = [line]
        if (guess := self._guess(step.atoms)) is not None:
            self._rules.define(*guess)
            self.meanings += 1
            lines = [*self._waiting.pop(guess[0].term, ()), line]
        ready = []
        for one in lines:
            self._rules.substitute(one.stated())
            if one.stated().has_meaning:
                ready.append(one)
            else:
                self._waiting.setdefault(_numbered(one.stated().atoms)[0].term, []).append(one)
        return ready

    def _guess(self, atoms: list[Atom]) -> tuple[Atom, Atom] | None:
        """A literal that cannot hold while one task of a machine is early and another is late most
        likely says that the late one comes first."""
        numbered = _numbered(atoms) if len(atoms) == 3 else []
        if len(numbered) != 1 or self._rules.meaning(numbered[0].term) is not None:
            return None
        bounds = {a.op: a.term.x for a in atoms if a.term.index >= 0}
        if bounds.keys() != {GE, LE} or bounds[GE] == bounds[LE]:
            return None
        late, early = bounds[GE], bounds[LE]
        for group in self._neighbours.covering([late, early]):
            machine = self._run.model.constraints[group.ids[0]]
            if isinstance(machine, Disjunctive) and late in machine.starts:
                duration = machine.durations[machine.starts.index(late)]
                if isinstance(duration, int):
                    edge = self._kernel.replay.terms.atom_of(Literal(late, early, "<=", -duration))
                    return numbered[0], self._atoms.unique(edge)
        return None

    def waiting(self) -> list[Line]:
        return [line for lines in self._waiting.values() for line in lines]

    def resolvents(self) -> Iterator[Step]:
        """Resolve the literals away that have no meaning, the cheapest first, as far as a budget
        allows. Yields the resolvents that are free of them. The run must have ended."""
        for line in self.waiting():
            self._rules.substitute(line.stated())
        occurrences = Occurrences(self._kernel)
        self.unresolved = {
            step for sides in occurrences.of.values() if not all(sides) for x in sides for step in x
        }
        yield from self._resolved(self._rules, occurrences)

    def resolvents_without_meanings(self) -> Iterator[Step]:
        """The same for the lines as they were written, after a meaning has been guessed wrong. They
        are resolved in a kernel of their own, so this can only bring a false line to light."""
        kernel = LogKernel(self._kernel.replay)
        kernel.open.update(
            {Step(atoms, None, stage, None): None for _, atoms, stage in self._written}
        )
        yield from self._resolved(Numbered(kernel), Occurrences(kernel))

    def _resolved(self, rules: Numbered, occurrences: Occurrences) -> Iterator[Step]:
        budget = _MAX_PAIRS

        def pairs(term: Term) -> int:
            true, false = occurrences.of[term]
            return len(true) * len(false)

        queue = [(pairs(term), place, term) for place, term in enumerate(occurrences.of)]
        heapq.heapify(queue)
        while queue:
            cost, place, term = heapq.heappop(queue)
            if cost != pairs(term):
                heapq.heappush(queue, (pairs(term), place, term))
            elif cost <= budget:
                budget -= cost
                for resolvent, one, other in rules.eliminate(term, occurrences):
                    self.parents[resolvent] = one, other
                    if resolvent.has_meaning:
                        yield resolvent

    def in_doubt(self) -> set[Step]:
        """The steps that are open, and those that they were resolved from."""
        found: set[Step] = set()
        waiting = [step for step in self._kernel.open if step.is_numbered]
        while waiting:
            step = waiting.pop()
            if step not in found:
                found.add(step)
                waiting += self.parents.get(step, ())
        return found | self.unresolved

    def excluding(self, values: Values, witnesses: Witnesses) -> list[tuple[Line, list[Atom]]]:
        """Lines that cannot all hold in this solution, whatever their numbered literals mean, and
        of which none can be left out; each with its named atoms. None if there are no such."""
        numbers: dict[Term, int] = {}
        broken: dict[frozenset[int], tuple[Line, list[Atom]]] = {}
        admitted: dict[Stage, bool] = {}
        for line, atoms, stage in self._written:
            named = [atom for atom in atoms if atom.term.index != NUMBERED]
            if stage not in admitted:
                admitted[stage] = witnesses.meets(values, stage)
            if not (admitted[stage] and all_hold(named, values)):
                continue
            own = _numbered(atoms)
            signed = [(numbers.setdefault(a.term, len(numbers) + 1), a.op) for a in own]
            clause = frozenset(-number if op == GE else number for number, op in signed)
            broken.setdefault(clause, (line, named))
        found = list(broken.values())
        return [found[place] for place in _core([*broken], len(numbers))]


def _core(clauses: list[frozenset[int]], variables: int) -> list[int]:
    """The places of a minimal unsatisfiable subset, with early clauses rather than late ones."""
    switches = list(range(variables + 1, variables + 1 + len(clauses)))
    switched = [[*clause, -switch] for clause, switch in zip(clauses, switches, strict=True)]
    with Minisat22(bootstrap_with=switched) as solver:
        if solve_within(solver, switches, _CORE_SECONDS) is not False:
            return []
        core = sorted(solver.get_core())
        for switch in core[::-1]:
            rest = [other for other in core if other != switch]
            if solve_within(solver, rest, _CORE_SECONDS) is False:
                core = rest
    return [switch - variables - 1 for switch in core]


def _numbered(atoms: list[Atom]) -> list[Atom]:
    return [atom for atom in atoms if atom.term.index == NUMBERED]
