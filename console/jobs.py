"""How many processes a command may use."""

import os
from typing import Final

from ..traces.errors import InputError

_MAX_JOBS: Final = 1024


def count_jobs(jobs: int) -> int:
    """0 is one for each core."""
    if not 0 <= jobs <= _MAX_JOBS:
        raise InputError(f"jobs must be from 0 to {_MAX_JOBS:,}, not {jobs}")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return jobs or cores or 1
