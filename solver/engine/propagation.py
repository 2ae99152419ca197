"""Run the propagators to their common fixpoint, the cheap ones first."""

from typing import Final

from mypy_extensions import i64

from .clauses import ModelClauses
from .cycles import Cycles
from .ints import Groups, filled
from .lits import View, view_of
from .log import Log
from .network import Network
from .nogoods import Nogoods
from .problem import Problem
from .propagator import Propagator
from .pulse import Pulse

_CREEP: Final = 256  # entries in one run, beyond two for each view, that suggest a cycle
_LONG_ROOT: Final = 2**16  # entries, after which the root is settled before its fixpoint


class _Queue:
    """Propagators by number, first in, first out, each at most once."""

    def __init__(self, capacity: i64) -> None:
        self._ring: Final = filled(capacity, 0)
        self._first: i64 = 0
        self.size: i64 = 0

    def push(self, cause: i64) -> None:
        self._ring[self._wrapped(self._first + self.size)] = cause
        self.size += 1

    def pop(self) -> i64:
        cause = self._ring[self._first]
        self._first = self._wrapped(self._first + 1)
        self.size -= 1
        return cause

    def _wrapped(self, index: i64) -> i64:
        return index if index < len(self._ring) else index - len(self._ring)


class Propagation:
    def __init__(self, problem: Problem, nogood_prefix: str, log: Log, pulse: Pulse) -> None:
        causes = problem.causes
        constraints = list(causes.propagators)
        self._trail: Final = problem.trail
        self._log: Final = log
        self._pulse: Final = pulse
        problem.pulse = pulse
        self._propagators: Final = causes.propagators
        self._clauses: Final = ModelClauses(causes, problem.clauses)
        self._network: Final = Network(causes, problem.arcs)
        self.nogoods: Final = Nogoods(causes, nogood_prefix)
        self._cycles: Final = Cycles(causes)
        self._starters: Final[list[Propagator]] = [self._clauses, *constraints, self._network]
        by_view = Groups(problem.watched_views.to_vec(), len(problem.trail.bounds))
        self._first_watcher: Final = by_view.first
        self._watchers: Final = by_view.arrange(problem.watchers)
        self._tags: Final = by_view.arrange(problem.watch_tags)
        self._reversible: Final = problem.reversible
        self._cheap: Final = _Queue(len(constraints))
        self._dear: Final = _Queue(len(constraints))
        self._head: i64 = 0
        self._domains: Final = problem.domains
        self._factors: Final = causes.factors
        self._model_views: Final = len(problem.trail.bounds)  # later ones have only nogoods

    def start(self) -> bool:
        """Let every propagator see the declared domains, which no entry of the trail announces."""
        for propagator in self._starters:
            self._pulse.beat()
            if not propagator.propagate():
                return False
        return True

    def run(self) -> bool:
        """Returns False on a conflict. At level 0 it leaves the trail settled."""
        trail = self._trail
        since, patience = trail.size, _CREEP + min(2 * self._model_views, _LONG_ROOT // 2)
        while True:
            while self._head < trail.size:
                self._pulse.beat()
                self._head += 1
                if not self._announce(self._head - 1):
                    return False
            if trail.size > since + patience:
                if not self._cycles.cut_short((since + trail.size) >> 1):
                    return False
                since = trail.size
                continue
            queue = self._cheap if self._cheap.size else self._dear
            if trail.level() == 0 and (queue.size == 0 or trail.size > _LONG_ROOT):
                self._log.settle()
                trail.settle()
                self._head = since = 0
            if queue.size == 0:
                return True
            propagator = self._propagators[queue.pop()]
            propagator.queued = False
            self._pulse.beat()
            if not propagator.propagate():
                return False

    def _announce(self, position: i64) -> bool:
        """Tell all who wait on a view that its bound fell."""
        trail = self._trail
        view, old_bound = view_of(trail.lits[position]), trail.old_bounds[position]
        bound = trail.bound_before(view, position + 1)
        if trail.followed[view] and self._domains.is_value_literal(view):
            self._wake_on_hole(view)
            if view >= self._model_views:
                return self.nogoods.bound_fell(view, bound, old_bound)
        if not (
            self._network.enable_arcs(view, bound, old_bound)
            and self.nogoods.bound_fell(view, bound, old_bound)
            and self._clauses.bound_fell(view, bound, old_bound)
        ):
            return False
        if trail.latest[view] != position:
            return True  # the rest goes by the current bound, and a later entry will see to it
        for index in range(self._first_watcher[view], self._first_watcher[view + 1]):
            propagator = self._propagators[self._watchers[index]]
            if self._tags[index] >= 0:
                propagator.notice(self._tags[index])
            self._wake(propagator)
        return self._network.follow_arcs(view)

    def _wake_on_hole(self, view: View) -> None:
        domain = self._domains.find(view)
        if domain is not None:
            for propagator in domain.listeners:
                self._wake(propagator)

    def _wake(self, propagator: Propagator) -> None:
        if not propagator.queued:
            propagator.queued = True
            (self._dear if propagator.dear else self._cheap).push(propagator.cause)

    def backtrack(self) -> None:
        """Forget the work that was pending. The trail is back at a fixpoint."""
        self._head = self._trail.size
        for queue in (self._cheap, self._dear):
            while queue.size:
                self._propagators[queue.pop()].queued = False
        self._factors.backtrack()
        for propagator in self._reversible:
            propagator.undo()
