"""Job shop, open shop and job shop with time lags, and their models."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...traces.errors import InputError, counted
from ...traces.limits import MAX_OPERATIONS
from ...traces.records import Declaration, Disjunctive, Linear, Objective, Var
from . import MAKESPAN, PROBLEMS


class Operation(NamedTuple):
    machine: int  # from 0
    duration: int


class Lag(NamedTuple):
    """The wait between an operation's end and the next one's start."""

    least: int
    most: int


Jobs = Sequence[Sequence[Operation]]


class Shop(NamedTuple):
    problem: str
    jobs: Jobs
    lags: Sequence[Sequence[Lag]] = ()  # after each operation but a job's last

    def describe(self) -> str:
        machines = {operation.machine for job in self.jobs for operation in job}
        sizes = f"{counted(len(self.jobs), 'job')} on {counted(len(machines), 'machine')}"
        return f"{PROBLEMS[self.problem]}, {sizes}"

    def declarations(self) -> Iterator[Declaration]:
        """Minimise the makespan. `sJ_K` starts operation K of job J, both counted from 0.

        An open shop's operations are counted in the order of their machines.
        """
        return _declarations(self)


def require_size(jobs: int, machines: int, line: int | None = None) -> None:
    if jobs < 1 or machines < 1:
        raise InputError("a shop needs at least one job and one machine", line=line)
    if jobs * machines > MAX_OPERATIONS:
        raise InputError(f"the shop has more than {MAX_OPERATIONS:,} operations", line=line)


def _declarations(shop: Shop) -> Iterator[Declaration]:
    horizon = sum(operation.duration for job in shop.jobs for operation in job)
    horizon += sum(lag.least for lags in shop.lags for lag in lags)
    machines: dict[int, dict[str, int]] = defaultdict(dict)
    for j, job in enumerate(shop.jobs):
        tasks = {}
        for k, (machine, duration) in enumerate(sorted(job) if shop.problem == "openshop" else job):
            tasks[f"s{j}_{k}"] = machines[machine][f"s{j}_{k}"] = duration
        yield from (Var(start, 0, horizon) for start in tasks)
        if shop.problem == "openshop":
            yield from _in_any_order(j, tasks)
        else:
            yield from _in_order(j, tasks, shop.lags[j] if shop.lags else ())
    yield Var(MAKESPAN, 0, horizon)
    for machine, tasks in sorted(machines.items()):
        yield Disjunctive(f"m{machine}", tuple(tasks), tuple(tasks.values()))
    yield Objective("min", MAKESPAN)


def _in_order(j: int, tasks: dict[str, int], lags: Sequence[Lag]) -> Iterator[Declaration]:
    starts = [*tasks, MAKESPAN]
    for k, (start, duration) in enumerate(tasks.items()):
        least = lags[k].least if k < len(lags) else 0
        yield Linear(f"j{j}_{k}", (start, starts[k + 1]), (1, -1), "<=", -duration - least)
        if k < len(lags):
            yield Linear(
                f"l{j}_{k}", (starts[k + 1], start), (1, -1), "<=", duration + lags[k].most
            )


def _in_any_order(j: int, tasks: dict[str, int]) -> Iterator[Declaration]:
    for k, (start, duration) in enumerate(tasks.items()):
        yield Linear(f"j{j}_{k}", (start, MAKESPAN), (1, -1), "<=", -duration)
    yield Disjunctive(f"j{j}", tuple(tasks), tuple(tasks.values()))
