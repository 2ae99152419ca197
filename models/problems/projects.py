"""Project scheduling with renewable resources, and its model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...traces.errors import InputError, counted
from ...traces.limits import MAX_OPERATIONS
from ...traces.records import Cumulative, Declaration, Linear, Objective, Var
from . import MAKESPAN


class Activity(NamedTuple):
    duration: int
    demands: Sequence[int]
    successors: Sequence[int]  # from 1


class Project(NamedTuple):
    activities: Sequence[Activity]
    capacities: Sequence[int]
    release: int = 0  # nothing starts earlier
    horizon: int | None = None  # the longest that it may last from then

    @property
    def problem(self) -> str:
        return "rcpsp"

    def describe(self) -> str:
        sizes = counted(len(self.activities), "task"), counted(len(self.capacities), "resource")
        return f"a project, {sizes[0]} on {sizes[1]}"

    def declarations(self) -> Iterator[Declaration]:
        """Minimise the makespan. `sI` starts activity I, counted from 1 as in the files."""
        starts = tuple(f"s{i}" for i in range(1, len(self.activities) + 1))
        durations = tuple(activity.duration for activity in self.activities)
        serial = sum(durations)
        end = self.release + (serial if self.horizon is None else min(serial, self.horizon))
        yield from (Var(name, self.release, end) for name in (*starts, MAKESPAN))
        for i, (duration, _, successors) in enumerate(self.activities, 1):
            for j in dict.fromkeys(successors):
                yield Linear(f"p{i}_{j}", (f"s{i}", f"s{j}"), (1, -1), "<=", -duration)
            yield Linear(f"e{i}", (f"s{i}", MAKESPAN), (1, -1), "<=", -duration)
        for k, capacity in enumerate(self.capacities):
            demands = tuple(activity.demands[k] for activity in self.activities)
            yield Cumulative(f"r{k + 1}", starts, durations, demands, capacity)
        yield Objective("min", MAKESPAN)


def require_project_size(activities: int, resources: int, line: int | None = None) -> None:
    if activities < 1:
        raise InputError("a project needs at least one activity", line=line)
    if activities * max(resources, 1) > MAX_OPERATIONS:
        raise InputError(f"activities times resources is more than {MAX_OPERATIONS:,}", line=line)
