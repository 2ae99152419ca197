"""What the MiniZinc benchmarks call the parts of each problem."""

from ..errors import InputError
from ..shops import Shop, require_size
from .dzn import Data
from .entry import Reading, job_shop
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
    raise InputError(
        "MiniZinc data must give n_jobs, n_machines, job_task_duration and, for a job shop, "
        "job_task_machine; or n, m and job",
        line=1,
    )


def _size(data: Data, jobs: str, machines: str) -> tuple[int, int]:
    size = data.natural(jobs), data.natural(machines)
    require_size(*size, data.line_of(jobs))
    return size
