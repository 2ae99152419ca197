"""Tight scheduling problems, on which global rules fire and the search has conflicts."""

from typing import Final

from hypothesis import strategies as st

from ...models.problems import model_of
from ...models.problems.projects import Activity, Project
from ...models.problems.shops import Lag, Operation, Shop
from ...traces import Model
from ...traces.records import Cumulative, Declaration, Disjunctive, Linear, Objective, Var
from .drawing import between, pick, rarely, shuffled

_DURATIONS: Final = (1, 2, 3, 4, 5, 6, 2, 3, 8, 0)
_Hidden = dict[str, tuple[int, int]]  # each task's start and duration


@st.composite
def machines(
    draw: st.DrawFn, max_tasks: int = 7, *, linear: bool = True, max_unit: int = 10**9
) -> Model:
    """Windows drawn round a hidden schedule of one machine. Some miss it, or repeat a task.

    With `linear` there may also be time lags and a makespan. Now and then all times are multiples
    of a large unit, which is at most `max_unit`.
    """
    unit = min(pick(draw, (1, 1, 1, 1, 1, 1, 1, 10, 10**9)), max_unit)
    hidden: _Hidden = {}
    time = 0
    for name in shuffled(draw, _task_names(draw, max_tasks)):
        hidden[name] = (time, unit * pick(draw, _DURATIONS))
        time += hidden[name][1] + unit * pick(draw, (0, 0, 0, 1))
    hidden = dict(sorted(hidden.items()))
    starts = [*hidden, pick(draw, list(hidden))] if rarely(draw, 8) else list(hidden)
    durations = tuple(hidden[name][1] for name in starts)
    machine = Disjunctive("m", tuple(starts), durations, strict=rarely(draw, 8))
    return Model([*_around(draw, hidden, unit, linear=linear), machine])


@st.composite
def resources(draw: st.DrawFn, max_tasks: int = 6, *, linear: bool = True) -> Model:
    """The same for a cumulative resource, whose capacity the hidden schedule fills."""
    names = _task_names(draw, max_tasks)
    hidden = {name: (between(draw, 0, 6), pick(draw, _DURATIONS)) for name in names}
    demands = tuple(pick(draw, (1, 2, 3, 1, 2, 0)) for _ in names)
    tasks = list(zip(hidden.values(), demands, strict=True))
    peak = max(sum(r for (s, p), r in tasks if s <= now < s + p) for now, _ in hidden.values())
    durations = tuple(p for _, p in hidden.values())
    capacity = max(peak - pick(draw, (0, 0, 1, 2)), 0)
    resource = Cumulative("r", tuple(names), durations, demands, capacity)
    return Model([*_around(draw, hidden, 1, linear=linear), resource])


def _task_names(draw: st.DrawFn, most: int) -> list[str]:
    count = pick(draw, [*range(min(2, most), most + 1), *range(4, most + 1)])
    return [f"s{i}" for i in range(count)]


def _around(draw: st.DrawFn, hidden: _Hidden, unit: int, *, linear: bool) -> list[Declaration]:
    room = pick(draw, (4, 2, 7, 10, 14))
    span = max(s + p for s, p in hidden.values())
    if rarely(draw, 2):
        windows = _in_blocks(draw, hidden, span, unit)
    else:
        windows = [_window(draw, name, start, room, unit) for name, (start, _) in hidden.items()]
    declarations: list[Declaration] = [*windows]
    for index in range(pick(draw, (0, 0, 1, 2, 3)) if linear else 0):
        x, y = pick(draw, windows).name, pick(draw, windows).name
        most = hidden[x][0] - hidden[y][0] + unit * between(draw, -1, 3)
        declarations.append(Linear(f"lag{index}", (x, y), (1, -1), "<=", most))
    goal = pick(draw, ("none", "start", "start", "makespan") if linear else ("none", "start"))
    if goal == "start":
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, windows).name))
    elif goal == "makespan":
        horizon = span + unit * room
        declarations += [Var("makespan", 0, horizon), Objective("min", "makespan")]
        for name, (_, p) in hidden.items():
            declarations.append(Linear(f"end_{name}", (name, "makespan"), (1, -1), "<=", -p))
    return declarations


def _in_blocks(draw: st.DrawFn, hidden: _Hidden, span: int, unit: int) -> list[Var]:
    """Runs of tasks share a window that they about fill, so only a rule on the whole set prunes.

    A task may also reach back or ahead into the next block, from where it has to be pushed out.
    """
    starts = sorted(start for start, _ in hidden.values())
    cuts = {0, span, *(pick(draw, starts) for _ in range(pick(draw, (1, 1, 2, 0))))}
    spare = unit * pick(draw, (0, 0, 1, 2, -1))
    windows = []
    for name, (start, p) in hidden.items():
        lb = max(cut for cut in cuts if cut <= start)
        ub = min(cut for cut in cuts if cut >= start + p) - p + spare
        reach = unit * pick(draw, (0, 0, 1, 2, 4))
        lb, ub = (lb - reach if lb else lb), (ub + reach if ub + p - spare < span else ub)
        windows.append(Var(name, lb, max(lb, ub)))
    return windows


def _window(draw: st.DrawFn, name: str, start: int, room: int, unit: int) -> Var:
    lb = start - unit * between(draw, 0, room)
    ub = max(lb, start + unit * between(draw, -1, room))
    if rarely(draw, 10):
        step = unit * between(draw, 2, 3)
        return Var(name, values=tuple(range(lb, ub + 1, step)))
    return Var(name, lb, ub)


@st.composite
def jobshops(draw: st.DrawFn, max_operations: int = 18) -> Model:
    """Up to six jobs on up to four machines. Operations may last 0, and jobs may come back."""
    return model_of(Shop("jobshop", _jobs(draw, max_operations)))


@st.composite
def openshops(draw: st.DrawFn, max_operations: int = 9) -> Model:
    return model_of(Shop("openshop", _jobs(draw, max_operations)))


@st.composite
def timelag_shops(draw: st.DrawFn, max_operations: int = 12) -> Model:
    """Job shops with least and greatest waits. Some allow no wait at all."""
    jobs, most = _jobs(draw, max_operations), pick(draw, (0, 1, 3))
    leasts = [[pick(draw, (0, 0, 0, 1, 2)) for _ in job[1:]] for job in jobs]
    lags = [[Lag(least, least + between(draw, 0, most)) for least in row] for row in leasts]
    return model_of(Shop("timelags", jobs, lags))


@st.composite
def projects(draw: st.DrawFn, max_tasks: int = 6) -> Model:
    """Short tasks on one resource or two, several of which can run at once."""
    count = len(_task_names(draw, max_tasks))
    capacities = [between(draw, 2, 5) for _ in range(pick(draw, (1, 1, 2)))]
    activities = [
        Activity(
            pick(draw, (1, 2, 3, 2, 4, 0)),
            [pick(draw, (1, 1, 2, 2, 0)) for _ in capacities],
            [j for j in range(i + 2, count + 1) if rarely(draw, 8)],
        )
        for i in range(count)
    ]
    return model_of(Project(activities, capacities))


@st.composite
def crowds(draw: st.DrawFn, max_tasks: int = 6) -> Model:
    """Thin tasks and tall ones on one resource, all free to start at 0.

    Each thin one that is placed shuts out one more tall one, so a time point is explained again
    and again, by ever more tasks.
    """
    count = len(_task_names(draw, max_tasks))
    capacity, thin = between(draw, 3, 5), (count + 1) // 2
    demands = [1] * thin + [capacity - rank for rank in range(count - thin)]
    durations = tuple(between(draw, 1, 4) for _ in demands)
    latest = sum(durations[thin:]) + between(draw, -2, 2)
    starts = [Var(f"s{i}", 0, max(latest, 1)) for i in range(count)]
    names = tuple(var.name for var in starts)
    goal = [Objective("min", pick(draw, names))] if rarely(draw, 2) else []
    return Model([*starts, Cumulative("r", names, durations, tuple(demands), capacity), *goal])


def _jobs(draw: st.DrawFn, max_operations: int) -> list[list[Operation]]:
    width = min(pick(draw, (1, 2, 3, 3, 3, 4, 4)), max_operations)
    jobs = []
    for _ in range(min(pick(draw, (1, 2, 3, 4, 4, 5, 5, 6, 6)), max_operations // width)):
        route = shuffled(draw, range(width))
        if rarely(draw, 10):
            route[-1] = route[0]
        jobs.append([Operation(machine, pick(draw, _DURATIONS)) for machine in route])
    return jobs


@st.composite
def packings(draw: st.DrawFn, max_tasks: int = 7) -> Model:
    """Tasks that need two machines or more, or whose starts have holes, before a close deadline.

    Propagation seldom decides these, so a few tasks make for many nogoods.
    """
    durations = {name: between(draw, 1, 4) for name in _task_names(draw, max_tasks)}
    groups = [
        sorted(shuffled(draw, list(durations))[: pick(draw, (2, 3, 3, 4, 5, max_tasks))])
        for _ in range(pick(draw, (1, 2, 3, 4, 5)))
    ]
    deadline = max(sum(durations[name] for name in group) for group in groups)
    deadline += pick(draw, (0, 0, 1, 1, 2, -1))
    declarations: list[Declaration] = []
    for name, p in durations.items():
        starts = range(pick(draw, (0, 0, 1)), deadline - p + 1, pick(draw, (1, 1, 1, 2)))
        holed = Var(name, values=tuple(starts))
        declarations.append(holed if starts.step > 1 else Var(name, starts.start, starts.stop - 1))
    for index, group in enumerate(groups):
        lengths = tuple(durations[name] for name in group)
        declarations.append(Disjunctive(f"m{index}", tuple(group), lengths))
    if rarely(draw, 2):
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, list(durations))))
    return Model(declarations)


@st.composite
def networks(draw: st.DrawFn, width: int = 10**9, *, disjunctive: bool = True) -> Model:
    """Time lags in cycles, over domains so wide that bounds cannot find a contradiction."""
    names = _task_names(draw, 5)
    declarations: list[Declaration] = [Var(name, 0, width) for name in names]
    for index in range(between(draw, 1, 2 * len(names))):
        pair = tuple(shuffled(draw, names)[:2])
        declarations.append(Linear(f"lag{index}", pair, (1, -1), "<=", between(draw, -3, 6)))
    if disjunctive and not rarely(draw, 3):
        durations = tuple(pick(draw, _DURATIONS) for _ in names)
        declarations.append(Disjunctive("m", tuple(names), durations))
    if rarely(draw, 2):
        declarations.append(Objective(pick(draw, ("min", "max")), pick(draw, names)))
    return Model(declarations)
