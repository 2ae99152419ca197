"""Which reasoning a goal on a resource gets, and in what order."""

from typing import Final

from ...constraints.facts import Choice, Source
from ...constraints.resource import Resource
from ...kernel.terms import Atom, Term
from ..cases import propagate
from ..tactic import Positional, tactic_of
from ..work import Work, at_least, at_most, fixed_at
from . import energy, exclusive, packing
from .timeline import Task, Timeline

_NO_ATOMS: Final[list[Atom]] = []
_MOST_FOR_ENERGY: Final = 150  # tasks; it takes cubic time


class OnResource(Positional):
    def __init__(self, source: Source) -> None:
        super().__init__(source, source.record.starts)
        assert isinstance(source, Resource)
        self._resource: Final = source
        self._pairs: Final[dict[Term, Choice]] = {}
        self._sizes: Final = [s for s in (*source.durations, *source.demands) if s.term is not None]

    def refute(self, work: Work) -> bool:
        atoms = work.goal.atoms
        for atom in atoms if len(atoms) <= 3 else _NO_ATOMS:
            pair = None if atom.term.y is None else self._pair(atom.term)
            if pair is not None and work.refute(pair):
                return True
        touched = self.touched(work)
        if len(touched) == 2 and work.refute(Choice(self.source, "apart", touched)):
            return True
        line = self._timeline(work, touched)
        return line is not None and energy.refute_quickly(line)

    def narrow(self, work: Work) -> bool:
        if super().narrow(work) or self._follow_edges(work):
            return True
        line, before = self._timeline(work, self.touched(work)), len(work.goal.atoms)
        if line is None:
            return False
        alone = exclusive.exclusive_tasks(line)
        for _ in range(2):
            if exclusive.fill_windows(line, alone):
                return True
            if line.capacity != 1 and energy.time_table(line):
                return True
            if len(work.goal.atoms) > before and len(work.goal.cases) == 0:
                return energy.refute_quickly(line)
            line.mirror()
        for _ in range(2 if work.origin < 0 else 0):
            exclusive.order_pairs(line)
            line.mirror()
        return False

    def look_harder(self, work: Work) -> bool:
        touched = self.touched(work)
        line = self._timeline(work, touched)
        if line is None or len(line.tasks) > _MOST_FOR_ENERGY:
            return False
        for pushes in (False, False, True, True):
            if energy.energetic(line, pushes):
                return True
            line.mirror()
        spans = [self._span(work, tied) for tied in self.cliques(work)]
        return energy.count_tasks(line) or any(work.refute(span) for one in spans for span in one)

    def guess(self, work: Work) -> list[Atom]:
        """First the sizes, as light as they may be, and then the starts."""
        resource = self._resource
        light = [
            a for s in self._sizes if work.value(s) is None for a in fixed_at(s, work.least(s) or 0)
        ]
        if not light and work.value(resource.capacity) is None:
            ample = sum([work.least(size) or 0 for size in (resource.capacity, *resource.demands)])
            most = work.most(resource.capacity)
            light = fixed_at(
                resource.capacity, work.next(resource.capacity, ample) if most is None else most
            )
        involved = self.involved(work)
        line = self._timeline(work, involved)
        if light or line is None:
            return light
        unfixed = any(task.est < task.lst for task in line.tasks)
        if not unfixed:
            return self._out_of_the_way(work, line, set(involved))
        if 2 * sum([work.least(task.start) is None for task in line.tasks]) > len(line.tasks):
            line.mirror()
        starts = self._packed(work, line)
        sign, real = -1 if line.mirrored else 1, line.mirrored
        return [a for t, s in starts.items() for a in fixed_at(t.start, sign * s - real * t.p)]

    def _packed(self, work: Work, line: Timeline) -> packing.Starts:
        attempts = range(work.effort * 4) if work.effort else range(-2, 0)
        for attempt in attempts:
            if work.effort:
                starts = packing.searched(line.tasks, line.capacity, 4 * work.effort + attempt)
            else:
                starts = packing.listed(line.tasks, line.capacity)
            if starts is not None or work.is_late():
                return starts or {}
            if not work.effort or attempt % 4 == 3:
                line.mirror()
        return {}

    def _out_of_the_way(self, work: Work, line: Timeline, involved: set[int]) -> list[Atom]:
        """The tasks that nothing speaks of go one after the other, after all the rest."""
        time, atoms = max([task.lct for task in line.tasks], default=0), []
        for position, start in enumerate(self.slots):
            if position not in involved:
                atoms += fixed_at(start, time)
                time += work.least(self._resource.durations[position]) or 0
        return atoms

    def branch(self, work: Work) -> list[Atom]:
        """Start the most urgent task at once, or else put it off until another can end."""
        line = self._timeline(work, self.touched(work))
        unfixed = [] if line is None else [t for t in line.tasks if work.value(t.start) is None]
        if line is None or not unfixed:
            return []
        task = min(unfixed, key=_urgency)
        if work.least(task.start) is None:
            atom = at_least(task.start, task.est)
            return [] if atom is None else [atom]
        ends = [other.ect for other in line.tasks if other is not task and other.ect > task.est]
        atoms = at_most(task.start, task.est), at_least(task.start, min(ends, default=task.est + 1))
        return [atom for atom in atoms if atom is not None]

    def for_z3(self, work: Work) -> list[Choice]:
        spans = self._span(work, self.involved(work)) if self.has_edges(work) else []
        return super().for_z3(work) + spans

    def _span(self, work: Work, positions: list[int]) -> list[Choice]:
        line = self._timeline(work, positions)
        tasks = [] if line is None else exclusive.exclusive_tasks(line)
        if line is None or len(tasks) < 3:
            return []
        sizes = [size for task in tasks for size in (task.position, task.p, task.q)]
        return [Choice(self.source, "span", [line.capacity, *sizes])]

    def _follow_edges(self, work: Work) -> bool:
        edges = {atom.term: None for atom in work.goal.atoms if atom.term.y is not None}
        for edge in edges:
            pair = self._pair(edge)
            if pair is not None and propagate(work, pair, self.source.fact("apart", pair.numbers)):
                return True
        return False

    def _pair(self, edge: Term) -> Choice | None:
        pair = self._pairs.get(edge)
        if pair is None and edge.x in self.at and edge.y in self.at:
            positions = [self.at[edge.x][0], self.at[edge.y or ""][0]]
            pair = self._pairs[edge] = Choice(self.source, "apart", positions)
        return pair

    def _timeline(self, work: Work, positions: list[int]) -> Timeline | None:
        capacity = work.most(self._resource.capacity)
        if capacity is None or capacity < 0:
            return None
        line = Timeline(work, self._resource, positions, capacity)
        if self._sizes and len(work.goal.sources) > 2 and work.origin < 0:
            self._read_ends(work, line)
        return line

    def _read_ends(self, work: Work, line: Timeline) -> None:
        """A cited sum may bound a task's end by more than its start and duration do."""
        durations = self._resource.durations
        tasks = {(t.start.term, durations[t.position].term): t for t in line.tasks}
        for source in work.goal.sources[:-1]:
            for index, fact in enumerate([] if source is self.source else source.basics()):
                plus = [slot for slot in fact.slots if slot.coef == 1 and slot.ranges is None]
                if len(fact.form.shape) != 1 or len(fact.form.shape[0]) != 1 or len(plus) != 2:
                    continue
                a, b = plus
                task = tasks.get((a.term, b.term)) or tasks.get((b.term, a.term))
                rest = [work.most(slot) for slot in fact.slots if slot not in plus]
                if task is not None and None not in rest:
                    ect = -sum([most or 0 for most in rest]) - a.offset - b.offset
                    if ect > task.ect:
                        task.ect, task.lct = ect, max(task.lct, ect)
                        line.ties.append(tactic_of(source).basics[index])


def _urgency(task: Task) -> tuple[int, int]:
    return task.est, task.lct
