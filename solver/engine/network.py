"""Difference logic on a temporal network (Tempo, section 4.2).

Bounds flow along the arcs whose guards are true, in the order of the trail, which makes this
Bellman-Ford with a queue. An arc that the bounds rule out makes its guard false.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .arcs import Arcs
from .ints import Groups, Ints, filled
from .lines import Lines, citation
from .lits import FALSE, TRUE, View, at_most, bound_of, negate, view_of
from .propagator import Causes, Inequality, Propagator, Step
from .trail import ROOT

# A `why` is one of these, with an arc's number above it; for a cycle, its place in the notes.
_BOUND: Final = 0
_GUARD: Final = 1
_CYCLE: Final = 2
_KIND_BITS: Final = 2
_KIND_MASK: Final = 3

_FIRST_NEW_ANCHOR: Final = 16


class Network(Propagator):
    def __init__(self, causes: Causes, arcs: Arcs) -> None:
        super().__init__(causes)
        views = len(causes.trail.bounds)
        by_source = Groups(arcs.sources.to_vec(), views)
        self._first_from: Final = by_source.first
        self._guards: Final = by_source.arrange(arcs.guards)
        self._sources: Final = by_source.arrange(arcs.sources)
        self._targets: Final = by_source.arrange(arcs.targets)
        self._weights: Final = by_source.arrange(arcs.weights)
        self._owners: Final = by_source.arrange(arcs.owners)
        self._by_guard: Final = Groups(vec[i64]([view_of(g) for g in self._guards]), views)
        self._owner_ids: Final = arcs.owner_ids
        self._bound_citations: Final = [citation("precedence", *by) for by in arcs.owner_ids]
        self._guard_citations: Final = [citation("edge", *by) for by in arcs.owner_ids]
        # For each view, the chain of arcs that gave its bound: how long it is, and a view on it.
        self._depths: Final = filled(views, 0)
        self._anchors: Final = filled(views, 0)

    def propagate(self) -> bool:
        """Start from the declared domains, sources first, so that a long chain takes one pass."""
        for view in self._sources_first():
            if not self.follow_arcs(view):
                return False
        return True

    def _sources_first(self) -> vec[i64]:
        waiting = filled(len(self._depths), 0)
        for arc in range(len(self._guards)):
            if self._guards[arc] == TRUE:
                waiting[self._targets[arc]] += 1
        order = Ints()
        for view in range(len(waiting)):
            if waiting[view] == 0:
                order.push(view)
        done: i64 = 0
        while done < order.size:
            view = order.items[done]
            done += 1
            for arc in range(self._first_from[view], self._first_from[view + 1]):
                if self._guards[arc] == TRUE:
                    waiting[self._targets[arc]] -= 1
                    if waiting[self._targets[arc]] == 0:
                        order.push(self._targets[arc])
        for view in range(len(waiting)):
            if waiting[view] > 0:  # on a cycle, or behind one
                order.push(view)
        return order.to_vec()

    def follow_arcs(self, source: View) -> bool:
        """Take a view's bound along its arcs."""
        trail = self.trail
        bounds, targets, weights = trail.bounds, self._targets, self._weights
        for arc in range(self._first_from[source], self._first_from[source + 1]):
            target, reach = targets[arc], bounds[source] + weights[arc]
            if reach >= bounds[target]:
                continue
            guard = self._guards[arc]
            if trail.is_true(guard):
                if not self._relax(arc, reach, self._continues_chain(source)):
                    return False
            elif reach < -bounds[target ^ 1] and not trail.is_false(guard):
                self.set(negate(guard), arc << _KIND_BITS | _GUARD)
        return True

    def enable_arcs(self, view: View, bound: i64, old_bound: i64) -> bool:
        """Use the arcs whose guards a change of this view made true."""
        trail, groups = self.trail, self._by_guard
        for index in range(groups.first[view], groups.first[view + 1]):
            arc = groups.members[index]
            if bound <= bound_of(self._guards[arc]) < old_bound:
                reach = trail.ub(self._sources[arc]) + self._weights[arc]
                if reach < trail.ub(self._targets[arc]) and not self._relax(arc, reach, False):
                    return False
        return True

    def _continues_chain(self, view: View) -> bool:
        position = self.trail.latest[view]
        return position != ROOT and self._arc_at(position) >= 0

    def _arc_at(self, position: i64) -> i64:
        """The arc along which an entry's bound came, or -1."""
        why = self.trail.whys[position]
        if self.trail.causes[position] == self.cause and why & _KIND_MASK == _BOUND:
            return why >> _KIND_BITS
        return -1

    def _relax(self, arc: i64, reach: i64, continued: bool) -> bool:
        """Set the target's bound, unless the chain has come round to its anchor.

        The anchor is the chain's start, since a new cycle runs through a new arc. A long chain
        moves it at each power of two, as in Brent's method, to find a cycle that it ran into.
        """
        source, target = self._sources[arc], self._targets[arc]
        depth = self._depths[source] + 1 if continued else 1
        anchor = self._anchors[source] if continued else source
        if anchor == target and self._closes_cycle(arc):
            return False
        moves = depth >= _FIRST_NEW_ANCHOR and depth & (depth - 1) == 0
        self._depths[target] = depth
        self._anchors[target] = target if moves else anchor
        return self.set(at_most(target, reach), arc << _KIND_BITS | _BOUND)

    def _closes_cycle(self, arc: i64) -> bool:
        """Walk back from an arc to its target. Weights that sum below zero are a conflict."""
        trail, notes = self.trail, self.trail.notes
        start, target = notes.size, self._targets[arc]
        position = trail.latest[self._sources[arc]]
        length: i64 = 0
        while arc >= 0:
            notes.push(arc)
            length += self._weights[arc]
            if self._sources[arc] == target or position == ROOT:
                break
            arc = self._arc_at(position)
            if arc >= 0:
                origin = bound_of(trail.lits[position]) - self._weights[arc]
                position = trail.position_of(at_most(self._sources[arc], origin))
        if arc < 0 or self._sources[arc] != target or length >= 0:
            notes.size = start
            return False
        self.set(FALSE, start << _KIND_BITS | _CYCLE)
        return True

    def explain(self, step: Step) -> None:
        kind, arc = step.why & _KIND_MASK, step.why >> _KIND_BITS
        if kind == _BOUND:  # Eq. 3
            step.reason.push(self._guards[arc])
            origin = bound_of(step.weaken()) - self._weights[arc]
            step.reason.push(at_most(self._sources[arc], origin))
        elif kind == _GUARD:
            self._explain_guard(arc, step)
        else:
            for member in self._cycle(step.why):
                step.reason.push(self._guards[member])

    def _explain_guard(self, arc: i64, step: Step) -> None:
        """Eq. 7: of the two bounds that rule the arc out, lift the later as far as it goes."""
        trail = self.trail
        older = trail.lit_before(self._sources[arc], step.before)
        later = trail.lit_before(self._targets[arc] ^ 1, step.before)
        if trail.position_of(older) > trail.position_of(later):
            older, later = later, older
        step.reason.push(older)
        step.reason.push(at_most(view_of(later), -1 - self._weights[arc] - bound_of(older)))

    def inequality(self, why: i64) -> Inequality | None:
        if why & _KIND_MASK != _BOUND:
            return None
        arc = why >> _KIND_BITS
        coefs: dict[int, int] = {self._targets[arc]: 1, self._sources[arc] ^ 1: 1}
        by = self._owner_ids[self._owners[arc]]
        return Inequality(coefs, self._weights[arc], [self._guards[arc]], by)

    def _cycle(self, why: i64) -> vec[i64]:
        """A cycle is a conflict, so its arcs are the last of the notes."""
        notes = self.trail.notes
        return notes.items[why >> _KIND_BITS : notes.size]

    def cite(self, why: i64, lines: Lines) -> None:
        kind = why & _KIND_MASK
        if kind == _CYCLE:
            by = [name for arc in self._cycle(why) for name in self._owner_ids[self._owners[arc]]]
            lines.text(citation("negative-cycle", *dict.fromkeys(by)))
        else:
            citations = self._bound_citations if kind == _BOUND else self._guard_citations
            lines.text(citations[self._owners[why >> _KIND_BITS]])
