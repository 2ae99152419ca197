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

    def set_window(self, est: int, lst: int) -> None:
        self.est, self.lst, self.ect, self.lct = est, lst, est + self.p, lst + self.p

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
        unbounded: list[Task] = []
        for task in self.tasks:
            low, high = self.work.least(task.start), self.work.most(task.start)
            if low is None or high is None:
                unbounded.append(task)
                task.set_window(low or high or 0, high or low or 0)
            else:
                task.set_window(low, high)
        if unbounded:
            room = 2 * sum([task.p for task in self.tasks])
            first = min([task.est for task in self.tasks]) - room
            last = max([task.lst for task in self.tasks]) + room
            for task in unbounded:
                low, high = self.work.least(task.start), self.work.most(task.start)
                task.set_window(first if low is None else low, last if high is None else high)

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
                numbers.extend([task.position, task.p, task.q, shares[index]])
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
