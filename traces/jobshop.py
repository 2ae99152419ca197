"""The job-shop problem and its model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from .errors import InputError
from .limits import MAX_OPERATIONS
from .model import Model
from .records import Declaration, Disjunctive, Linear, Objective, Var

MAKESPAN: Final = "makespan"


class Operation(NamedTuple):
    machine: int  # from 0
    duration: int


Jobs = Sequence[Sequence[Operation]]


def require_size(jobs: int, machines: int) -> None:
    if jobs < 1 or machines < 1:
        raise InputError("a job shop needs at least one job and one machine")
    if jobs * machines > MAX_OPERATIONS:
        raise InputError(f"the job shop has more than {MAX_OPERATIONS:,} operations")


def jobshop_model(jobs: Jobs, source: str | None = None) -> Model:
    """Minimise the makespan. `sJ_K` starts operation K of job J, both counted from 0."""
    return Model(_declarations(jobs), source=source)


def _declarations(jobs: Jobs) -> Iterator[Declaration]:
    horizon = sum(operation.duration for job in jobs for operation in job)
    machines: dict[int, dict[str, int]] = defaultdict(dict)
    for j, job in enumerate(jobs):
        starts = [f"s{j}_{k}" for k in range(len(job))]
        for k, (start, following) in enumerate(zip(starts, [*starts[1:], MAKESPAN], strict=True)):
            machine, duration = job[k]
            machines[machine][start] = duration
            yield Var(start, 0, horizon)
            yield Linear(f"j{j}_{k}", (start, following), (1, -1), "<=", -duration)
    yield Var(MAKESPAN, 0, horizon)
    for machine, tasks in sorted(machines.items()):
        yield Disjunctive(f"m{machine}", tuple(tasks), tuple(tasks.values()))
    yield Objective("min", MAKESPAN)
