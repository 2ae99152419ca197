"""Start times that fit a capacity. A step that is only just false needs a tight packing."""

import math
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
        blocks = _Blocks(tasks, capacity, random)
        found = _Filling(blocks.tasks, capacity, end, random).run()
        return None if found is None else blocks.taken_apart(found)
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
        weights = {t: (t.q if across else t.p) * random.randrange(100, 200) for t in rest}
        rest.sort(key=lambda task: weights[task])
        while rest:
            sizes = [task.q if across else task.p for task in rest]
            lane, at = fullest(sizes, length) or [0], 0
            short, shelf = sum([sizes[k] for k in lane]) < length, len(places)
            for k in sorted(lane, key=lambda k: rest[k].lct):
                places[rest[k]] = short, shelf if across else at
                at += sizes[k]
            rest = [task for k, task in enumerate(rest) if k not in lane]
    return sorted(tasks, key=lambda task: places[task])


def fullest(sizes: list[int], length: int) -> list[int]:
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


class _Blocks:
    """Tasks of one window, joined: side by side if they last alike, in a row if they demand alike.

    That leaves fewer to pack. A size that few share is likelier to belong together.
    """

    def __init__(self, tasks: list[Task], capacity: int, random: Random) -> None:
        self.tasks: Final = [*tasks]
        self._parts: Final[dict[Task, list[tuple[Task, int]]]] = {}  # each with its delay
        fewest = 4 + int(len(tasks) * random.random() ** 2)
        while len(self.tasks) > fewest and self._join_two(capacity, random):
            pass

    def _join_two(self, capacity: int, random: Random) -> bool:
        groups: dict[tuple[int, int, int], list[Task]] = {}
        for task in self.tasks:
            groups.setdefault((task.est, task.lct, task.p), []).append(task)
            groups.setdefault((task.est, task.lct, -task.q), []).append(task)
        best: tuple[Task, Task, bool] | None = None
        least = 0.0
        for (est, lct, size), group in groups.items():
            count = len(group)
            first = int(random.random() * count)
            a, b = group[first], group[(first + 1 + int(random.random() * (count - 1))) % count]
            if count > 1 and (a.q + b.q <= capacity if size > 0 else a.p + b.p <= lct - est):
                doubt = count * (1 + random.random()) / min(1 + abs(size), 1 << 60) ** 0.5
                if best is None or doubt < least:
                    best, least = (a, b, size > 0), doubt
        if best is None:
            return False
        a, b, beside = best
        block = Task(
            a.position, a.start, a.p if beside else a.p + b.p, a.q + b.q if beside else a.q
        )
        block.set_window(a.est, a.lct - block.p)
        self._parts[block] = [(a, 0), (b, 0 if beside else a.p)]
        self.tasks.remove(a)
        self.tasks[self.tasks.index(b)] = block
        return True

    def taken_apart(self, starts: Starts) -> Starts:
        for block in reversed(self._parts):
            start = starts.pop(block)
            for part, delay in self._parts[block]:
                starts[part] = start + delay
        return starts


class _Filling:
    """Depth first through time. It prefers a task that fills the gap or ends with another, and
    turns back when the energy that is due by `end` no longer fits."""

    def __init__(self, tasks: list[Task], capacity: int, end: int, random: Random) -> None:
        bias = 3 * random.random()
        weights = {t: math.log(t.p) + bias * math.log(t.q) + random.random() for t in tasks}
        self._waiting: Final = sorted(tasks, key=lambda task: (task.lct, -weights[task]))
        self._by_demand: Final = sorted(tasks, key=lambda task: -task.q)
        self._capacity: Final = capacity
        self._end: Final = end
        self._starts: Final[Starts] = {}
        self._nodes = _NODES

    def run(self) -> Starts | None:
        found = self._fill(min([task.est for task in self._waiting]), [], [])
        return self._starts if found else None

    def _fill(self, now: int, running: list[tuple[int, int]], barred: list[Task]) -> bool:
        """`running` has ends and demands, in order. `barred` were tried at this time already."""
        self._nodes -= 1
        if not self._waiting or self._nodes < 0 or not self._has_room(now, running):
            return not self._waiting
        free = self._capacity - sum([q for _, q in running])
        ends = {self._end, *[end for end, _ in running]}
        fitting = [t for t in self._waiting if t.q <= free and t.est <= now]
        barred = [*barred]
        for score in (2, 1, 0):
            for task in fitting:
                if (task.q == free) + (now + task.p in ends) != score or _has_twin(task, barred):
                    continue
                at = self._waiting.index(task)
                self._starts[self._waiting.pop(at)] = now
                if self._fill(now, sorted([*running, (now + task.p, task.q)]), barred):
                    return True
                self._waiting.insert(at, task)
                del self._starts[task]
                barred.append(task)
                if self._nodes < 0:
                    return False
        events = [end for end, _ in running[:1]] + [t.est for t in self._waiting if t.est > now]
        then = min(events, default=now)
        return then > now and self._fill(then, [run for run in running if run[0] > then], [])

    def _has_room(self, now: int, running: list[tuple[int, int]]) -> bool:
        """From the end backwards, the tasks must find room in stretches that are high enough."""
        room, free, until, at = 0, self._capacity, self._end, len(running)
        for task in self._by_demand:
            if task in self._starts:
                continue
            while at >= 0 and free >= task.q:
                at -= 1
                since, demand = running[at] if at >= 0 else (now, 0)
                room += free * max(until - since, 0)
                free, until = free - demand, min(until, since)
            room -= task.q * max(min(task.p, self._end - task.lst), 0)
            if room < 0 or task.lst < now:
                return False
        return True


def _has_twin(task: Task, others: list[Task]) -> bool:
    return any(t.p == task.p and t.q == task.q and t.lst == task.lst for t in others)
