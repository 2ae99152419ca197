"""Time-table edge finding, after Schutt, Feydy and Stuckey, "Explaining time-table-edge-finding
propagation for the cumulative resource constraint" (2013).

A window runs from some task's est to some task's lct. It holds all of each task inside it, and the
compulsory parts of the others. A task that would overfill it by starting early is pushed.
"""

from typing import Final

from mypy_extensions import i64, mypyc_attr

from ..engine.factors import INLINE, Factor
from ..engine.ints import Ints, filled
from ..engine.lines import Lines
from ..engine.lits import FALSE, TRUE, Lit
from ..engine.problem import Problem
from ..engine.propagator import Propagator, Step
from ..engine.terms import Term
from .profile import Task, watch_tasks


@mypyc_attr(allow_interpreted_subclasses=True)
class Lifted:
    """The weakest bounds that keep so much of each task inside the window."""

    def __init__(self, factorised: bool = False, lazy: bool = True) -> None:
        self.factorised: Final = factorised
        self.lazy: Final = lazy

    def earliest(self, est: i64, p: i64, start: i64, inside: i64) -> i64:
        return start + inside - p

    def latest(self, lst: i64, end: i64, inside: i64) -> i64:
        return end - inside


@mypyc_attr(allow_interpreted_subclasses=True)
class Naive(Lifted):
    """The bounds as they stand."""

    def earliest(self, est: i64, p: i64, start: i64, inside: i64) -> i64:
        return est

    def latest(self, lst: i64, end: i64, inside: i64) -> i64:
        return lst


class _Window:
    """`shared` stands for all that it holds, once it has been `filled`."""

    def __init__(self, start: i64, end: i64, seen_at: i64, level: i64) -> None:
        self.start: Final = start
        self.end: Final = end
        self.seen_at: Final = seen_at
        self.level: Final = level
        self.shared: Factor | None = None
        self.filled = False


class EdgeFinding(Propagator):
    """For one direction of time, in O(n²) steps and O(n) more for each window that prunes.

    A `why` is a window's number, times one more than the tasks, plus the pushed task's number.
    """

    def __init__(
        self,
        problem: Problem,
        tasks: list[Task],
        capacity: Term,
        mirrored: bool,
        strategy: Lifted,
        cited: bytes,
    ) -> None:
        super().__init__(problem.causes)
        self.dear = True
        self._tasks: Final = tasks
        self._size: Final[i64] = len(tasks)
        self._capacity: Final = capacity
        self._mirrored: Final = mirrored
        self._strategy: Final = strategy
        self._factors: Final = problem.causes.factors
        self._cited: Final = cited
        self._windows: Final[list[_Window]] = []
        self._est: Final = filled(len(tasks), 0)
        self._lst: Final = filled(len(tasks), 0)
        self._after_est: Final = filled(len(tasks), 0)  # the compulsory energy from there on
        self._keys: Final = Ints()
        self._by_est: Final = Ints()  # the latest first
        self._lits: Final = Ints()
        watch_tasks(problem, tasks, capacity, self)
        problem.reversible.append(self)

    def undo(self) -> None:
        while self._windows and self._windows[-1].level > self.trail.level():
            self._windows.pop()

    def _load(self, position: i64) -> None:
        for k in range(self._size):
            task = self._tasks[k]
            task.load_before(self.trail, position)
            self._est[k] = -task.lst - task.p if self._mirrored else task.est
            self._lst[k] = -task.est - task.p if self._mirrored else task.lst

    def _compulsory_after(self, time: i64) -> i64:
        energy: i64 = 0
        for k in range(self._size):
            task = self._tasks[k]
            energy += task.demand * max(self._est[k] + task.p - max(self._lst[k], time), 0)
        return energy

    def _inside(self, k: i64, start: i64, end: i64) -> i64:
        """How long a task is counted as running within a window."""
        est, lst, p = self._est[k], self._lst[k], self._tasks[k].p
        if start <= est and lst + p <= end:
            return p
        return max(min(est + p, end) - max(lst, start), 0)

    def propagate(self) -> bool:
        seen_at = self.trail.size
        self._load(seen_at)
        self._keys.size = self._by_est.size = 0
        for k in range(self._size):
            if self._tasks[k].p > 0 and self._est[k] < self._lst[k]:
                self._keys.push(-self._est[k])
                self._by_est.push(k)
                self._after_est[k] = self._compulsory_after(self._est[k])
        self._keys.sort_with(self._by_est, 0)
        capacity = self._capacity.ub()
        for index in range(self._by_est.size):
            k = self._by_est.items[index]
            if not self._sweep(self._lst[k] + self._tasks[k].p, capacity, seen_at):
                return False
        return True

    def _sweep(self, end: i64, capacity: i64, seen_at: i64) -> bool:
        """The windows with this end, the shortest first."""
        energy = -self._compulsory_after(end)
        wanted: i64 = 0  # the most that one task would add by starting at its est
        for index in range(self._by_est.size):
            k = self._by_est.items[index]
            task, start = self._tasks[k], self._est[k]
            if start >= end:
                continue
            compulsory = max(min(start + task.p, end) - self._lst[k], 0)
            if self._lst[k] + task.p <= end:
                energy += task.demand * (task.p - compulsory)
            else:
                wanted = max(wanted, task.demand * (min(task.p, end - start) - compulsory))
            if index + 1 < self._by_est.size and self._keys.items[index + 1] == -start:
                continue
            slack = capacity * (end - start) - energy - self._after_est[k]
            if slack < wanted:
                if not self._prune(_Window(start, end, seen_at, self.trail.level()), slack):
                    return False
                wanted = 0
        return True

    def _prune(self, window: _Window, slack: i64) -> bool:
        if slack < 0:
            return self._conclude(FALSE, window, self._size)
        for k in range(self._size):
            task, est = self._tasks[k], self._est[k]
            if task.p > 0 and est >= window.start and self._lst[k] + task.p > window.end:
                room = slack // task.demand + self._inside(k, window.start, window.end)
                lit = self._starts_from(k, window.end - room)
                overfills = min(task.p, window.end - est) > room
                if overfills and not (self.trail.is_true(lit) or self._conclude(lit, window, k)):
                    return False
        return True

    def _conclude(self, lit: Lit, window: _Window, pushed: i64) -> bool:
        if not self._windows or self._windows[-1] is not window:
            self._windows.append(window)
        if self._strategy.factorised and window.shared is None and self._shares(window, pushed):
            window.shared = self._factors.reserve()
            if not self._strategy.lazy:
                self._fill(window)
                self._factors.count(window.shared)
        return self.set(lit, (len(self._windows) - 1) * (self._size + 1) + pushed)

    def _shares(self, window: _Window, pushed: i64) -> bool:
        """A task that the window counts must be left out of its own reason."""
        return pushed < self._size and self._inside(pushed, window.start, window.end) == 0

    def _fill(self, window: _Window) -> None:
        shared = window.shared
        if shared is not None and not window.filled:
            self._lits.size = 0
            self._name_contents(window, self._size, self._lits)
            shared.lits, window.filled = self._lits.to_vec(), True

    def explain(self, step: Step) -> None:
        window, pushed = self._windows[step.why // (self._size + 1)], step.why % (self._size + 1)
        self._load(window.seen_at)
        shared = window.shared
        if shared is not None and shared.place != INLINE and self._shares(window, pushed):
            self._fill(window)
            step.factors.append(shared)
        else:
            self._name_contents(window, pushed, step.reason)
        if pushed < self._size:
            task, free = self._tasks[pushed], self._free_for(pushed, window)
            inside = free // task.demand + 1
            time = self._strategy.earliest(self._est[pushed], task.p, window.start, inside)
            step.reason.push(self._starts_from(pushed, time))
            task.name_sizes(step.reason)

    def _free_for(self, pushed: i64, window: _Window) -> i64:
        free = self._capacity.ub_before(window.seen_at) * (window.end - window.start)
        for k in range(self._size):
            if k != pushed:
                free -= self._tasks[k].demand * self._inside(k, window.start, window.end)
        return free

    def _name_contents(self, window: _Window, besides: i64, reason: Ints) -> None:
        strategy, start, end = self._strategy, window.start, window.end
        _add(reason, self._capacity.at_most(self._capacity.ub_before(window.seen_at)))
        for k in range(self._size):
            inside, task = self._inside(k, start, end), self._tasks[k]
            if k != besides and inside > 0:
                est = strategy.earliest(self._est[k], task.p, start, inside)
                _add(reason, self._starts_from(k, est))
                _add(reason, self._starts_by(k, strategy.latest(self._lst[k], end, inside)))
                task.name_sizes(reason)

    def _starts_from(self, k: i64, time: i64) -> Lit:
        task = self._tasks[k]
        return task.starts_by(-time - task.p) if self._mirrored else task.starts_from(time)

    def _starts_by(self, k: i64, time: i64) -> Lit:
        task = self._tasks[k]
        return task.starts_from(-time - task.p) if self._mirrored else task.starts_by(time)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)


def _add(reason: Ints, lit: Lit) -> None:
    if lit != TRUE:
        reason.push(lit)
