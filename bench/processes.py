"""What one of our commands costs as a whole process."""

import json
import os
import subprocess
import sys
import sysconfig
from typing import NamedTuple

# A child starts with its parent's peak memory, so the command is started by a small process.
_MEASURE = """
import json, resource, subprocess, sys, time
started = time.monotonic()
output = subprocess.check_output(sys.argv[1:], text=True)
wall, used = time.monotonic() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([used.ru_utime + used.ru_stime, wall, used.ru_maxrss, output]))
"""
_MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    seconds: float  # of CPU time
    wall: float
    megabytes: float
    output: str


def measured(command: str, *arguments: object) -> Cost:
    """The command must exit with 0."""
    words = [os.path.join(sysconfig.get_path("scripts"), command), *map(str, arguments)]
    report = subprocess.check_output([sys.executable, "-c", _MEASURE, *words])
    seconds, wall, maxrss, output = json.loads(report)
    return Cost(seconds, wall, maxrss / _MAXRSS_PER_MB, output)
