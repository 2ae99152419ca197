"""Tasks that share a capacity: time points, energy windows, and arguments that count tasks."""

from collections import Counter
from itertools import pairwise
from typing import Final

from ...constraints.facts import Choice
from .timeline import Task, Timeline

_COUNTED_WINDOWS: Final = 12
_MAX_KINDS: Final = 16  # of demands, and of durations, to count by


def refute_window(line: Timeline, start: int, end: int) -> bool:
    return end > start and _slack(line, start, end) < 0 and line.refute(_crowd(line, start, end))


def _slack(line: Timeline, start: int, end: int) -> int:
    slack = line.capacity * (end - start)
    for task in line.tasks:
        if task.ect > start and task.lst < end:
            slack -= task.q * task.share(start, end)
    return slack


def _crowd(line: Timeline, start: int, end: int) -> Choice:
    return line.crowd(start, end, line.tasks, [task.share(start, end) for task in line.tasks], 1)


def refute_quickly(line: Timeline) -> bool:
    """The time point and the window that most explanations are about."""
    if not line.tasks:
        return False
    point, start, end = line.tasks[0].lst, line.tasks[0].est, line.tasks[0].lct
    for task in line.tasks:
        point, start, end = max(point, task.lst), min(start, task.est), max(end, task.lct)
    return refute_window(line, point, point + 1) or refute_window(line, start, end)


def time_table(line: Timeline) -> bool:
    parts = [task for task in line.tasks if task.lst < task.ect]
    for start, end in pairwise(sorted({time for t in parts for time in (t.lst, t.ect)})):
        free = _slack(line, start, start + 1)
        if free < 0:
            return refute_window(line, start, start + 1)
        for task in line.tasks:
            if task.q > free and not task.share(start, start + 1):
                for _ in range(len(line.tasks) + 8):  # a point at a time; the next round goes on
                    point = min(end, task.est + task.p) - 1
                    if (
                        task.est >= end
                        or point < start
                        or not _push(line, task, point, point + 1, 0)
                    ):
                        break
    return False


def _push(line: Timeline, task: Task, start: int, end: int, allowed: int) -> bool:
    """Move the task on until it covers no more of the window than is allowed."""
    shares = [allowed + 1 if other is task else other.share(start, end) for other in line.tasks]
    load = sum([other.q * shares[index] for index, other in enumerate(line.tasks)])
    if load <= line.capacity * (end - start):
        return False
    return line.start_from(task, end - allowed, line.crowd(start, end, line.tasks, shares, 1))


def energetic(line: Timeline, pushes: bool) -> bool:
    """Every window that Baptiste, Le Pape and Nuijten show to matter, or just one push."""
    starts = sorted({time for task in line.tasks for time in (task.est, task.lst)})
    ends = sorted({time for task in line.tasks for time in (task.ect, task.lct)})
    sums = list({task.est + task.lct for task in line.tasks})
    for start in starts:
        for end in ends + [total - start for total in sums]:
            if end > start and (
                _push_one(line, start, end) if pushes else refute_window(line, start, end)
            ):
                return not pushes
        if line.work.is_late():
            break
    return False


def _push_one(line: Timeline, start: int, end: int) -> bool:
    slack = _slack(line, start, end)
    for task in line.tasks if slack >= 0 else []:
        allowed = slack // task.q + task.share(start, end)
        if min(task.est + task.p, end) - max(task.est, start) > allowed:
            _push(line, task, start, end, allowed)
            if task.est > task.lst:
                return True
    return False


def count_tasks(line: Timeline) -> bool:
    """Round away what no task can use: of the capacity, of the window's length, or of both."""
    windows = Counter([(task.est, task.lct) for task in line.tasks]).most_common(_COUNTED_WINDOWS)
    hulls = (
        [(min([t.est for t in line.tasks]), max([t.lct for t in line.tasks]))] if windows else []
    )
    demands = sorted({task.q for task in line.tasks})[:_MAX_KINDS]
    strides = sorted({1, *[task.p for task in line.tasks]})[:_MAX_KINDS]
    for start, end in dict.fromkeys(hulls + [window for window, _ in windows]):
        for stride in [stride for stride in strides if stride <= end - start]:
            shares = [_points(task, start, end, stride) for task in line.tasks]
            for demand in [1, *demands]:
                if _overfull(line, start, end, stride, shares, demand):
                    return True
    return False


def _points(task: Task, start: int, end: int, stride: int) -> int:
    """How many of the window's points it must cover; see `Timeline.crowd`."""
    count = (end - start) // stride
    if stride == 1:
        return task.share(start, end)
    return min(task.p // stride, count) if start <= task.est and task.lct <= end else 0


def _overfull(
    line: Timeline, start: int, end: int, stride: int, shares: list[int], demand: int
) -> bool:
    """In units of this demand, or counting the tasks that demand at least as much."""
    tasks, count = line.tasks, (end - start) // stride
    if (
        sum([t.q // demand * shares[k] for k, t in enumerate(tasks)])
        > line.capacity // demand * count
    ):
        return line.refute(line.crowd(start, end, tasks, shares, demand, stride))
    counted = [shares[k] if task.q >= demand else 0 for k, task in enumerate(tasks)]
    together, load = 0, 0
    for q in sorted([task.q for k, task in enumerate(tasks) if counted[k]]):
        load += q
        together += load <= line.capacity
    overfull = sum(counted) > together * count
    return overfull and line.refute(line.crowd(start, end, tasks, counted, -together, stride))
