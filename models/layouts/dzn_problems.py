"""What the MiniZinc benchmarks call the parts of each problem."""

from collections.abc import Callable, Collection
from typing import Final

from ...traces.errors import InputError
from ..problems.projects import Project, require_project_size
from ..problems.shops import Shop, require_size
from ..refusals import read_as
from .dzn import Data
from .entry import Reading, job_shop
from .projects import activity
from .text import paired, routed, unrouted


def _two_tables(data: Data) -> Reading:
    size = _size(data, "n_jobs", "n_machines")
    data.know_sets({"jobs": size[0], "tasks": size[1], "machines": size[1]})
    durations = data.table("job_task_duration", *size)
    if data.has("job_task_machine"):
        return job_shop(Shop("jobshop", routed(data.table("job_task_machine", *size), durations)))
    return Reading(Shop("openshop", unrouted(durations)), "it has no job_task_machine")


def _pairs(data: Data) -> Reading:
    jobs, machines = _size(data, "n", "m")
    data.know_sets({"jobs": jobs})
    return job_shop(Shop("jobshop", paired(data.table("job", jobs, 2 * machines))))


def _project(data: Data) -> Reading:
    count, resources = data.natural("n_tasks"), data.natural("n_res")
    require_project_size(count, resources, data.line_of("n_tasks"))
    data.know_sets({"tasks": count, "res": resources, "resources": resources})
    (durations,), successors = data.table("d", 1, count, from_one=True), data.sets("suc", count)
    demands = data.table("rr", resources, count, from_one=True)
    activities = [
        activity(durations[i], [row[i] for row in demands], successors[i], count)
        for i in range(count)
    ]
    (capacities,) = data.table("rc", 1, resources)
    return Reading(Project(activities, [capacity.value for capacity in capacities]))


def _size(data: Data, jobs: str, machines: str) -> tuple[int, int]:
    size = data.natural(jobs), data.natural(machines)
    require_size(*size, data.line_of(jobs))
    return size


_LAYOUTS: Final[dict[tuple[str, ...], tuple[str, Callable[[Data], Reading]]]] = {
    ("n_jobs", "n_machines", "job_task_duration"): ("a shop", _two_tables),
    ("n", "m", "job"): ("a job shop", _pairs),
    ("n_res", "rc", "n_tasks", "d", "rr", "suc"): ("a project", _project),
}


def read_dzn(text: str, ignore: Collection[str]) -> Reading:
    with read_as("MiniZinc data"):
        data = Data(text, ignore)
    for names, (what, read) in _LAYOUTS.items():
        if data.has(*names):
            with read_as(f"{what} in MiniZinc data"):
                reading = read(data)
                data.require_all_used()
            return reading._replace(ignored=data.ignored)
    raise InputError(
        "MiniZinc data must give n_jobs, n_machines, job_task_duration and, for a job shop, "
        "job_task_machine; or n, m and job; or n_res, rc, n_tasks, d, rr and suc",
        line=1,
    )
