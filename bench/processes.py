"""What one of our commands costs as a whole process."""

import json
import os
import subprocess
import sys
import sysconfig
from typing import NamedTuple

# A child starts with its parent's peak memory, so the command is started by a small process.
_MEASURE = """
import json, resource, subprocess, sys
output = subprocess.check_output(sys.argv[1:], text=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([used.ru_utime + used.ru_stime, used.ru_maxrss, output]))
"""
_MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measured(command: str, *arguments: str) -> Cost:
    """The command must exit with 0."""
    path = os.path.join(sysconfig.get_path("scripts"), command)
    report = subprocess.check_output([sys.executable, "-c", _MEASURE, path, *arguments])
    seconds, maxrss, output = json.loads(report)
    return Cost(seconds, maxrss / _MAXRSS_PER_MB, output)
