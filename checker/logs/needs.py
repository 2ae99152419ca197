"""What a line needs, the least first: one constraint, the domains, root facts, more constraints."""

from collections.abc import Iterator
from typing import Any, Final

from ...traces.logs.reader import LogReader
from ...traces.steps import ANYTHING
from ..constraints.values import holds
from ..kernel.replay import Citation, Replay
from ..kernel.terms import GE, LE, NOW, Atom, Term
from ..tactics.prover import Effort, Tactics
from .neighbours import Group, Neighbours
from .root import Root

ARITHMETIC: Final = "arithmetic"
ONE: Final = "one constraint"
DOMAINS: Final = "domains"
ROOT: Final = "root facts"
SEVERAL: Final = "several constraints"
WHOLE: Final = "whole model"
NEEDS: Final = (ARITHMETIC, ONE, DOMAINS, ROOT, SEVERAL, WHOLE)

_NO_CONSTRAINT: Final = Group((), [], "no constraint")
_MOST_ASKED: Final = 6  # constraints that get more than propagation
_MOST_MOVED: Final = 40  # literals
_KEPT_SOLUTIONS: Final = 20


class Needs:
    """After a line, `need` and `group` say what the last try was. If that failed, `witness`
    refutes the line, or else `nearest` satisfies `group` and the reason, but not the conclusion."""

    def __init__(
        self, replay: Replay, tactics: Tactics, reader: LogReader, labels: dict[str, str]
    ) -> None:
        self._replay: Final = replay
        self._tactics: Final = tactics
        self._reader: Final = reader
        self.neighbours: Final = Neighbours()
        self.neighbours.add_model(reader.model, reader.groups, labels)
        self._by_id: Final = {group.ids[0]: group for group in self.neighbours.groups}
        self.root: Final = Root(replay, tactics, self.neighbours)
        self._solutions: Final[list[dict[str, int]]] = []
        self._vacuous: Final[dict[tuple[str, ...], tuple[tuple[int, int], bool]]] = {}
        self._defining: tuple[str, ...] = ()
        self.need = ONE
        self.group = _NO_CONSTRAINT
        self.cited: tuple[str, ...] = ()
        self.witness: dict[str, int] | None = None
        self.nearest: dict[str, int] | None = None

    def citations(self, step: Any, clause: list[Atom]) -> Iterator[Citation]:  # noqa: ANN401
        """The next is asked for only if the last has failed."""
        self.witness = self.nearest = None
        by: tuple[str, ...] = step.by
        names = self._names_of(clause)
        if by != ANYTHING:
            self._defining = ()
            groups = [Group(by, [], self._by_id[by[0]].label)]
        else:
            groups = self.neighbours.covering(names)
            if len(names) < 2 or self._defining or any(atom.term.y is not None for atom in clause):
                groups = [_NO_CONSTRAINT, *groups]
        for effort in (Effort.QUICK, Effort.PROPAGATE):
            for group in groups:
                yield self._try(group, ONE, effort)
        for group in groups:
            yield self._try(group, DOMAINS, Effort.PROPAGATE)
        yield from self._harder(groups, names, clause, by == ANYTHING)

    def _harder(
        self, groups: list[Group], names: list[str], clause: list[Atom], free: bool
    ) -> Iterator[Citation]:
        if free:
            self.witness = self._known_solution(clause)
            partial = self.neighbours.partial(names)
            groups = groups + partial
            for need in (ONE, DOMAINS) if self.witness is None else ():
                for group in partial:
                    yield self._try(group, need, Effort.PROPAGATE)
        groups = groups or [_NO_CONSTRAINT]
        likeliest = next((group for group in groups if group.ids), groups[0])
        if self.witness is None:
            yield from self._alone(groups[:_MOST_ASKED], likeliest, names, free)
        if not free:
            self.witness = self.nearest
        elif self.witness is None:
            yield from self._together(names)
        if self.witness is not None and len(groups) > 1:
            likeliest = self._nearly_implying(groups[:_MOST_ASKED], clause) or likeliest
        self.group, self.cited = likeliest, likeliest.ids + self._defining

    def _nearly_implying(self, groups: list[Group], clause: list[Atom]) -> Group | None:
        """The one for which moving a single bound by 1 most often makes a false line true."""
        moved = [
            [
                *clause[:at],
                Atom(a.term, a.op, a.value + (1 if a.op == GE else -1)),
                *clause[at + 1 :],
            ]
            for at, a in enumerate(clause[:_MOST_MOVED])
            if a.op in (GE, LE)
        ]
        hits = [sum([self._refutes(g, m, -1, Effort.PROPAGATE) for m in moved]) for g in groups]
        return groups[hits.index(max(hits))] if max(hits) > min(hits) else None

    def is_vacuous(self) -> bool:
        """Whether the root facts alone contradict what was last tried, so that any line follows."""
        trail = self._replay.trail
        key, now = self.group.ids, (trail.root_size(), trail.solutions)
        if key not in self._vacuous or self._vacuous[key][0] != now:
            self._vacuous[key] = now, self._refutes(self.group, [], now[0], Effort.BRIEF)
        return self._vacuous[key][1]

    def _refutes(self, group: Group, atoms: list[Atom], root_size: int, effort: int) -> bool:
        """Only for the report."""
        self._tactics.effort = effort
        sources = self._replay.sources.cited(group.ids + self._defining)
        return self._replay.goal.decide(sources, atoms, root_size, self._tactics)

    def _alone(
        self, groups: list[Group], likeliest: Group, names: list[str], free: bool
    ) -> Iterator[Citation]:
        for need in (ONE, DOMAINS):
            yield self._try(likeliest, need, Effort.BRIEF)
        self.root.propagate()
        for group in groups:
            yield self._try(group, ROOT, Effort.PROPAGATE)
        near = names + sorted(likeliest.names if free else self._variables_of(likeliest))
        self.root.try_values(self.neighbours.around(near, 1, 200))
        for group in groups:
            yield self._try(group, ROOT, Effort.FULL if group is likeliest else Effort.BRIEF)
            if group is likeliest:
                self.nearest = self._tactics.witness

    def _together(self, names: list[str]) -> Iterator[Citation]:
        everything, last = self.neighbours.groups, 0
        for steps, most in ((1, 200), (2, 1000)):
            near = self.neighbours.around(names, steps, most)
            if last < len(near) < len(everything):
                last = len(near)
                yield self._try(_joined(near), SEVERAL, Effort.BRIEF)
        yield self._try(_joined(everything), WHOLE, Effort.FULL)
        if self._tactics.witness is not None:
            terms, defined = self._replay.terms.ordered, self._reader.defining
            rest = {term.x: any_value(term) for term in terms if term.x not in defined}
            self.witness = rest | self._tactics.witness
            self._solutions[:] = [self.witness, *self._solutions[:_KEPT_SOLUTIONS]]

    def _try(self, group: Group, need: str, effort: int) -> Citation:
        self.group, self.need, self._tactics.effort = group, need, effort
        self.cited = group.ids + self._defining if self._defining else group.ids
        if need == ONE and not group.ids:
            self.need = ARITHMETIC
        return self.cited, -1 if need == ONE else 0 if need == DOMAINS else NOW

    def _names_of(self, clause: list[Atom]) -> list[str]:
        """The model's own variables that the line is about, those of its conclusion last."""
        names: dict[str, None] = {}
        for atom in clause[::-1]:
            names[atom.term.x] = None
            if atom.term.y is not None:
                names[atom.term.y] = None
        found = list(names)[::-1]
        reader = self._reader
        self._defining = tuple(reader.definitions_of(found)) if reader.defining else ()
        if self._defining:
            used = [x for name in self._defining for x in reader.model.constraints[name].names()]
            found = [x for x in dict.fromkeys(used + found) if x not in reader.defining]
        return found

    def _variables_of(self, group: Group) -> set[str]:
        return {x for name in group.ids for x in self._reader.model.constraints[name].names()}

    def _known_solution(self, clause: list[Atom]) -> dict[str, int] | None:
        """One that refuted an earlier line, if it still meets the bound on the objective."""
        goal = self._reader.model.objective
        term = None if goal is None else self._replay.terms.variable(goal.var)
        literals = [atom.literal() for atom in clause]
        for values in self._solutions:
            wanted = term is None or term.lo <= values[term.x] <= term.hi
            if wanted and all(set(x.names) <= values.keys() and holds(x, values) for x in literals):
                return values
        return None


def any_value(term: Term) -> int:
    """One of those that the root leaves it, if there is any; 0 if that is one."""
    return (
        0 if term.lo <= 0 <= term.hi and not term.lacks(0, NOW) else min(term.lo, term.hi, key=abs)
    )


def _joined(groups: list[Group]) -> Group:
    return Group(tuple([name for group in groups for name in group.ids]), [], "several")
