"""Tasks of which no two fit together: overloads, edge finding and detectable pairs.

Once a conclusion is negated, these three refute it for each of the classical rules.
"""

from typing import Final

from ...constraints.facts import Choice
from .timeline import Task, Timeline, by_est

_ONE_AT_A_TIME: Final = -1  # a crowd's weighing


def exclusive_tasks(line: Timeline) -> list[Task]:
    """Those that demand over half the capacity, and the longest other that excludes them all."""
    tasks = [task for task in line.tasks if 2 * task.q > line.capacity]
    if tasks and len(tasks) < len(line.tasks):
        spare = line.capacity - min([task.q for task in tasks])
        joining = [task for task in line.tasks if spare < task.q and 2 * task.q <= line.capacity]
        tasks += [max(joining, key=lambda task: task.p)] if joining else []
    return tasks


def fill_windows(line: Timeline, tasks: list[Task]) -> bool:
    """An overload closes the case. A task that cannot end inside a full window is pushed."""
    tasks = sorted(tasks, key=by_est, reverse=True)
    starts = [task.est for task in tasks]
    for end in sorted({task.lct for task in tasks}):
        inside: list[Task] = []
        load = 0
        longest: Task | None = None  # of the tasks that may end inside the window or after it
        for index, task in enumerate(tasks):
            est = starts[index]
            if task.lct <= end:
                inside.append(task)
                load += task.p
                if est + load > end and len(inside) > 1:
                    return line.refute(_overload(line, inside, est, end))
            elif task.est + task.p <= end and (longest is None or task.p > longest.p):
                longest = task
            if longest is not None and inside and est + load + longest.p > end:
                crowd = _overload(line, [*inside, longest], est, end)
                line.start_from(longest, end + 1 - longest.p, crowd)
                if longest.est > longest.lst:
                    return False
                longest = None
    return False


def _overload(line: Timeline, tasks: list[Task], start: int, end: int) -> Choice:
    return line.crowd(start, end, tasks, [min(t.p, end - start) for t in tasks], _ONE_AT_A_TIME)


def order_pairs(line: Timeline) -> None:
    """A task that cannot end before another's latest start comes after it."""
    for later in line.tasks:
        first: Task | None = None
        for task in line.tasks:
            blocks = task is not later and task.q + later.q > line.capacity and later.ect > task.lst
            if blocks and task.ect > (later.est if first is None else first.ect):
                first = task
        if first is not None:
            apart = Choice(line.resource, "apart", [first.position, later.position])
            line.start_from(later, first.ect, apart)
