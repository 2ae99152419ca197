"""Start times that fit a capacity. A step that is only just false needs a tight packing."""

from bisect import bisect_right
from collections import Counter
from random import Random
from typing import Final

from .timeline import Task

_NODES: Final = 1500  # of each restart
_MAX_SEARCHED: Final = 200  # tasks
_LONGEST_LANE: Final = 1_000_000
Starts = dict[Task, int]


def listed(tasks: list[Task], capacity: int) -> Starts | None:
    """By serial scheduling, in a few likely orders."""
    orders = [
        sorted(tasks, key=lambda task: (task.lct, task.est)),
        sorted(tasks, key=lambda task: (task.est, task.lst)),
        sorted(tasks, key=lambda task: task.position),
        sorted(tasks, key=lambda task: (task.lst, -task.q)),
    ]
    for order in orders:
        starts = _serial(order, capacity)
        if starts is not None:
            return starts
    return None


def searched(tasks: list[Task], capacity: int, attempt: int) -> Starts | None:
    """One short try, and another one for each number."""
    if not tasks or len(tasks) > _MAX_SEARCHED:
        return None
    random = Random(attempt)
    start, end = Counter([(task.est, task.lct) for task in tasks]).most_common(1)[0][0]
    if attempt % 4 >= 2:
        return _Filling(tasks, capacity, end, random).run()
    across = attempt % 4 == 1
    length = capacity if across else end - start
    return (
        _serial(_in_lanes(tasks, length, across, random), capacity)
        if length <= _LONGEST_LANE
        else None
    )


def _serial(order: list[Task], capacity: int) -> Starts | None:
    """Each task in turn starts as early as it fits."""
    starts: Starts = {}
    times, loads = [min([task.est for task in order], default=0)], [0]
    for task in order:
        start, at = task.est, bisect_right(times, task.est) - 1
        while at < len(times) and times[at] < start + task.p:
            if loads[at] + task.q > capacity:
                if at + 1 == len(times):
                    return None
                start = times[at + 1]
            at += 1
        if start > task.lst:
            return None
        starts[task] = start
        for at in range(_split(times, loads, start), _split(times, loads, start + task.p)):
            loads[at] += task.q
    return starts


def _split(times: list[int], loads: list[int], time: int) -> int:
    at = bisect_right(times, time)
    if times[at - 1] == time:
        return at - 1
    times.insert(at, time)
    loads.insert(at, loads[at - 1])
    return at


def _in_lanes(tasks: list[Task], length: int, across: bool, random: Random) -> list[Task]:
    """An order in which tasks of one demand fill lanes of this length in time. `across`, tasks of
    one duration fill the capacity. Lanes that stay short come last."""
    kinds: dict[int, list[Task]] = {}
    for task in tasks:
        kinds.setdefault(task.p if across else task.q, []).append(task)
    places: dict[Task, tuple[bool, int]] = {}
    for rest in kinds.values():
        weights = {task: (task.q if across else task.p) * (1 + random.random()) for task in rest}
        rest.sort(key=lambda task: weights[task])
        while rest:
            sizes = [task.q if across else task.p for task in rest]
            lane, at = _fullest(sizes, length) or [0], 0
            short, shelf = sum([sizes[k] for k in lane]) < length, len(places)
            for k in sorted(lane, key=lambda k: rest[k].lct):
                places[rest[k]] = short, shelf if across else at
                at += sizes[k]
            rest = [task for k, task in enumerate(rest) if k not in lane]
    return sorted(tasks, key=lambda task: places[task])


def _fullest(sizes: list[int], length: int) -> list[int]:
    """The indices with the greatest sum up to the length; later ones are preferred."""
    sums, mask = [1], (2 << length) - 1
    for size in sizes:
        sums.append((sums[-1] | sums[-1] << min(size, length + 1)) & mask)
    left, chosen = sums[-1].bit_length() - 1, []
    for index in range(len(sizes) - 1, -1, -1):
        if sizes[index] <= left and sums[index] >> (left - sizes[index]) & 1:
            chosen.append(index)
            left -= sizes[index]
    return chosen


class _Filling:
    """Depth first through time. It turns back when the energy due by `end` no longer fits."""

    def __init__(self, tasks: list[Task], capacity: int, end: int, random: Random) -> None:
        bias = random.random()
        weights = {t: t.p * t.q**bias * (1 + random.random()) for t in tasks}
        self._tasks: Final = sorted(tasks, key=lambda task: (task.lct, -weights[task]))
        self._capacity: Final = capacity
        self._end: Final = end
        self._placed: Final = [False] * len(tasks)
        self._starts: Final = [0] * len(tasks)
        self._nodes = _NODES

    def run(self) -> Starts | None:
        found = self._fill(min([task.est for task in self._tasks]), self._capacity, 0)
        return dict(zip(self._tasks, self._starts, strict=True)) if found else None

    def _fill(self, now: int, free: int, first: int) -> bool:
        self._nodes -= 1
        tried: list[Task] = []
        for index in range(first, len(self._tasks)):
            task = self._tasks[index]
            if self._placed[index] or task.q > free or task.est > now or self._nodes < 0:
                continue
            if not any(t.p == task.p and t.q == task.q and t.lst == task.lst for t in tried):
                tried.append(task)
                self._placed[index], self._starts[index] = True, now
                if self._fill(now, free - task.q, index + 1):
                    return True
                self._placed[index] = False
        return all(self._placed) or (self._nodes >= 0 and self._move_on(now))

    def _move_on(self, now: int) -> bool:
        then = now
        for index, task in enumerate(self._tasks):
            event = self._starts[index] + task.p if self._placed[index] else task.est
            if event > now and (then == now or event < then):
                then = event
        free, due = self._capacity, 0
        for index, task in enumerate(self._tasks):
            if not self._placed[index]:
                if task.lst < then or then == now:
                    return False
                due += task.q * max(min(task.p, self._end - task.lst), 0)
            elif self._starts[index] + task.p > then:
                free -= task.q
                due += task.q * max(min(self._starts[index] + task.p, self._end) - then, 0)
        return due <= self._capacity * max(self._end - then, 0) and self._fill(then, free, 0)
