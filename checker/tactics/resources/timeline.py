"""Tasks at their least sizes, with the windows that a goal gives them."""

from typing import Final

from ...constraints.facts import Choice
from ...constraints.resource import Resource
from ...constraints.slots import Slot
from ..work import Work, at_least, at_most


class Task:
    """It lasts at least `p` and demands at least `q`. `ect` may lie beyond `est + p`."""

    def __init__(self, position: int, start: Slot, p: int, q: int) -> None:
        self.position: Final = position
        self.start: Final = start
        self.p: Final = p
        self.q: Final = q
        self.est = 0
        self.lst = 0
        self.ect = 0
        self.lct = 0

    def share(self, start: int, end: int) -> int:
        """How much of the window it must cover."""
        return max(min(min(self.p, end - start), min(self.ect - start, end - self.lst)), 0)

    def mirror(self) -> None:
        self.est, self.lst, self.ect, self.lct = -self.lct, -self.ect, -self.lst, -self.est


class Timeline:
    """Time runs backwards once it is `mirrored`. A missing bound is put beyond all the others, with
    room for every task. The kernel refuses whatever would rest on such a one.

    `ties` are other facts, which z3 needs where one of them bounds a task's end.
    """

    def __init__(self, work: Work, resource: Resource, positions: list[int], capacity: int) -> None:
        self.work: Final = work
        self.resource: Final = resource
        self.capacity: Final = capacity
        self.mirrored = False
        self.ties: Final[list[Choice]] = []
        self.tasks: Final[list[Task]] = []
        for i in positions:
            p, q = work.least(resource.durations[i]) or 0, work.least(resource.demands[i]) or 0
            if p > 0 and q > 0:
                self.tasks.append(Task(i, work.measured(resource.starts[i]), p, q))
        self._read_windows()

    def _read_windows(self) -> None:
        lows = [self.work.least(task.start) for task in self.tasks]
        highs = [self.work.most(task.start) for task in self.tasks]
        known = [value for value in lows + highs if value is not None] or [0]
        room = 0 if len(known) == 2 * len(lows) else sum([task.p for task in self.tasks])
        first, last = (min(known) - 2 * room, max(known) + 2 * room) if room else (0, 0)
        for index, task in enumerate(self.tasks):
            low, high = lows[index], highs[index]
            task.est, task.lst = first if low is None else low, last if high is None else high
            task.ect, task.lct = task.est + task.p, task.lst + task.p

    def mirror(self) -> None:
        self.mirrored = not self.mirrored
        for task in self.tasks:
            task.mirror()

    def crowd(
        self,
        start: int,
        end: int,
        tasks: list[Task],
        shares: list[int],
        weighing: int,
        stride: int = 1,
    ) -> Choice:
        """About the window's time points, or the last of every `stride` of them."""
        first = (-end if self.mirrored else start) + stride - 1
        numbers = [
            self.work.origin,
            first,
            (end - start) // stride,
            stride,
            weighing,
            self.capacity,
        ]
        for index, task in enumerate(tasks):
            if shares[index] > 0:
                numbers += [task.position, task.p, task.q, shares[index]]
        return Choice(self.resource, "crowd", numbers)

    def refute(self, choice: Choice) -> bool:
        return self.work.refute_with(choice, self.ties)

    def start_from(self, task: Task, time: int, choice: Choice) -> bool:
        """Derive this, by a fact that refutes any earlier start."""
        atom = at_most(task.start, -time - task.p) if self.mirrored else at_least(task.start, time)
        if time <= task.est or not self.work.derive(atom, choice, self.ties):
            return False
        task.est, task.ect = time, max(task.ect, time + task.p)
        return True


def by_est(task: Task) -> int:
    return task.est
