"""What the MiniZinc benchmarks call the parts of each problem."""

from ...traces.errors import InputError
from ..problems.projects import Project, require_project_size
from ..problems.shops import Shop, require_size
from .dzn import Data
from .entry import Reading, job_shop
from .projects import activity
from .text import paired, routed, unrouted


def read_dzn(text: str) -> Reading:
    data = Data(text)
    if data.has("n_jobs", "n_machines", "job_task_duration"):
        size = _size(data, "n_jobs", "n_machines")
        durations = data.table("job_task_duration", *size)
        if data.has("job_task_machine"):
            return job_shop(
                Shop("jobshop", routed(data.table("job_task_machine", *size), durations))
            )
        return Reading(Shop("openshop", unrouted(durations)), "it has no job_task_machine")
    if data.has("n", "m", "job"):
        jobs, machines = _size(data, "n", "m")
        return job_shop(Shop("jobshop", paired(data.table("job", jobs, 2 * machines))))
    if data.has("n_res", "rc", "n_tasks", "d", "rr", "suc"):
        return Reading(_project(data))
    raise InputError(
        "MiniZinc data must give n_jobs, n_machines, job_task_duration and, for a job shop, "
        "job_task_machine; or n, m and job; or n_res, rc, n_tasks, d, rr and suc",
        line=1,
    )


def _project(data: Data) -> Project:
    count, resources = data.natural("n_tasks"), data.natural("n_res")
    require_project_size(count, resources, data.line_of("n_tasks"))
    durations, successors = data.row("d", count), data.sets("suc", count)
    demands = data.table("rr", resources, count)
    activities = [
        activity(durations[i], [row[i] for row in demands], successors[i], count)
        for i in range(count)
    ]
    return Project(activities, [capacity.value for capacity in data.row("rc", resources)])


def _size(data: Data, jobs: str, machines: str) -> tuple[int, int]:
    size = data.natural(jobs), data.natural(machines)
    require_size(*size, data.line_of(jobs))
    return size
