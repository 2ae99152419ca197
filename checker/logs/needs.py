"""Find the one constraint that a line follows from, and what else it needs."""

from typing import Final

from ...traces.logs.run import LogRun
from ..kernel.log import LogKernel, Step
from ..kernel.terms import GE, LE, NOW, Atom
from ..tactics.prover import Effort, Tactics
from .neighbours import Group, Neighbours

ARITHMETIC: Final = "arithmetic"
ONE: Final = "one constraint"
DOMAINS: Final = "domains"
ROOT: Final = "root facts"
EARLIER: Final = "earlier lines"
RESOLVENTS: Final = "resolvents"
SEVERAL: Final = "several constraints"
WHOLE: Final = "whole model"
NEEDS: Final = (ARITHMETIC, ONE, DOMAINS, ROOT, EARLIER, RESOLVENTS, SEVERAL, WHOLE)

NO_CONSTRAINT: Final = Group((), [], "no constraint")
_MOST_ASKED: Final = 6  # constraints that get more than propagation
_MOST_MOVED: Final = 40  # literals
_PATIENCE: Final = 10  # searches on one constraint that may fail, beyond those that succeeded


class Needs:
    """`consider` comes first. After a method has confirmed the step, `need` and `group` say how."""

    def __init__(self, kernel: LogKernel, tactics: Tactics, run: LogRun) -> None:
        self._kernel: Final = kernel
        self._tactics: Final = tactics
        self._run: Final = run
        self.neighbours: Final = Neighbours()
        self.neighbours.add_model(run.model, run.groups, run.labels())
        self._by_id: Final = {group.ids[0]: group for group in self.neighbours.groups}
        self._named: Final[dict[tuple[str, ...], Group]] = {}
        self._vacuous: Final[dict[Group, tuple[int, bool]]] = {}
        self._misses: Final[dict[Group, int]] = {}
        self._partial_misses = 0
        self._step = Step([], None, kernel.stage, None)
        self.names: list[str] = []  # the model's own variables in it, those of its conclusion last
        self.definitions: tuple[str, ...] = ()
        self.groups: list[Group] = []  # those that have all its variables, or the one that it names
        self.need = ONE
        self.group = NO_CONSTRAINT

    def consider(self, step: Step) -> None:
        self._step, by = step, step.by
        has_edge = self._find_names(step.atoms)
        if by is not None:
            if by not in self._named:
                self._named[by] = Group(by, [], self._by_id[by[0]].label)
            self.groups = [self._named[by]]
            return
        self.groups = self.neighbours.covering(self.names)
        if len(self.names) < 2 or self.definitions or has_edge:
            self.groups = [NO_CONSTRAINT, *self.groups]

    def at_a_glance(self) -> bool:
        """By one theorem on a constraint that has all its variables, over all the integers."""
        return self._by_any(self.groups, ONE, Effort.QUICK)

    def by_propagation(self) -> bool:
        """On such a constraint, with the domains and the root if need be."""
        return self._by_propagating(self.groups)

    def _by_propagating(self, groups: list[Group]) -> bool:
        if self._by_any(groups, ONE, Effort.PROPAGATE):
            return True
        return self._by_any(groups, DOMAINS, Effort.PROPAGATE) or self.with_root(groups)

    def with_root(self, groups: list[Group]) -> bool:
        has_facts = bool(self._kernel.replay.trail.entries)
        return has_facts and self._by_any(groups, ROOT, Effort.PROPAGATE)

    def partly(self, *, insisting: bool) -> bool:
        """By propagation on a constraint that has only some of its variables, while that helps."""
        if self._step.by is not None or not (insisting or self._partial_misses < _PATIENCE):
            return False
        found = self._by_propagating(self.neighbours.partial(self.names))
        self._partial_misses += -_PATIENCE if found else 1
        return found

    def by_search(self, *, insisting: bool) -> bool:
        """On a constraint that has all its variables. One that seldom helps must wait."""
        for group in self.groups[:_MOST_ASKED]:
            misses = self._misses.get(group, 0)
            if group.ids and (insisting or misses < _PATIENCE):
                found = self.least_need(group, Effort.BRIEF)
                self._misses[group] = misses + (-1 if found else 1)
                if found:
                    return True
        return False

    def least_need(self, group: Group, effort: int) -> bool:
        """With the root first, since most searches fail. `Tactics.witness` then shows why."""
        if not self.attempt(group, ROOT, effort):
            return False
        step, has_facts = self._step, bool(self._kernel.replay.trail.entries)
        if self._refutes(group, step.atoms, -1, effort):
            self.need = ONE if group.ids else ARITHMETIC
        elif not has_facts or self._refutes(group, step.atoms, 0, effort):
            self.need = DOMAINS
        return True

    def attempt(self, group: Group, need: str, effort: int) -> bool:
        self.group, self._tactics.effort = group, effort
        self.need = ARITHMETIC if need == ONE and not group.ids else need
        root = -1 if need == ONE else 0 if need == DOMAINS else NOW
        return self._kernel.by_constraints(self._step, self.cited(group), root)

    def cited(self, group: Group) -> tuple[str, ...]:
        if self.definitions and self._step.by is None:
            return group.ids + self.definitions
        return group.ids

    def reported_need(self) -> str:
        """That of the line just confirmed. A constraint that the root contradicts is no cause."""
        return SEVERAL if self.need == ROOT and self._is_vacuous() else self.need

    def _is_vacuous(self) -> bool:
        """Whether the root facts alone contradict `group`, so that any line follows from it."""
        if self._kernel.is_contradictory:
            return True
        group, size = self.group, len(self._kernel.replay.trail.entries)
        known = self._vacuous.get(group)
        if known is None or known[0] != size:
            known = self._vacuous[group] = size, self._refutes(group, [], NOW, Effort.PROPAGATE)
        return known[1]

    def candidates(self) -> list[Group]:
        """The constraints that a line may be meant to follow from, the likeliest first."""
        partial = [] if self._step.by is not None else self.neighbours.partial(self.names)
        return [group for group in self.groups + partial if group.ids] or [NO_CONSTRAINT]

    def nearly_implying(self) -> Group:
        """The one for which moving a single bound by 1 most often makes a false line true."""
        groups, atoms = self.candidates()[:_MOST_ASKED], self._step.atoms
        if len(groups) == 1:
            return groups[0]
        moved = [
            [*atoms[:at], Atom(a.term, a.op, a.value + (1 if a.op == GE else -1)), *atoms[at + 1 :]]
            for at, a in enumerate(atoms[:_MOST_MOVED])
            if a.op in (GE, LE)
        ]
        hits = [sum([self._refutes(g, m, -1, Effort.PROPAGATE) for m in moved]) for g in groups]
        return groups[hits.index(max(hits))]

    def nearest_witness(self, group: Group) -> dict[str, int] | None:
        """Values that break the line, and satisfy this constraint and the declared domains."""
        self._refutes(group, self._step.atoms, 0, Effort.BRIEF)
        return self._tactics.witness

    def _by_any(self, groups: list[Group], need: str, effort: int) -> bool:
        for group in groups:
            if self.attempt(group, need, effort):
                return True
        return False

    def _refutes(self, group: Group, atoms: list[Atom], root: int, effort: int) -> bool:
        """Only for the report."""
        self._tactics.effort = effort
        return self._kernel.replay.proves(self.cited(group), atoms, root)

    def _find_names(self, atoms: list[Atom]) -> bool:
        """Returns whether some atom is on a difference."""
        names: dict[str, None] = {}
        has_edge = False
        for index in range(len(atoms) - 1, -1, -1):
            term = atoms[index].term
            names[term.x] = None
            if term.y is not None:
                names[term.y], has_edge = None, True
        found, run = list(names), self._run
        found.reverse()
        self.definitions = tuple(run.definitions_of(found)) if run.defining else ()
        if self.definitions:
            used = [x for name in self.definitions for x in run.model.constraints[name].names()]
            found = [x for x in dict.fromkeys(used + found) if x not in run.defining]
        if run.gaps:
            self.definitions += tuple([name for x in found for name in run.gaps.get(x, ())])
        self.names = found
        return has_edge
