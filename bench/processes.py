"""What a command costs as a whole process."""

import json
import os
import subprocess
import sys
import sysconfig
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

# A child starts with its parent's peak memory, so the command is started by a small process.
_MEASURE = """
import json, resource, subprocess, sys, time
started = time.monotonic()
ran = subprocess.run(sys.argv[1:], capture_output=True, text=True)
wall, used = time.monotonic() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
sys.stderr.write(ran.stderr if ran.returncode not in (0, 1, 3) else "")
print(json.dumps([used.ru_utime + used.ru_stime, wall, used.ru_maxrss, ran.stdout, ran.returncode]))
"""
_MAXRSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    seconds: float  # of CPU time
    wall: float
    megabytes: float
    output: str


def measured(command: str, *arguments: object, codes: Collection[int] = (0,)) -> Cost:
    """One of our commands, which must exit with one of these codes."""
    path = os.path.join(sysconfig.get_path("scripts"), command)
    return measured_program(path, *arguments, codes=codes)


def measured_program(
    program: str, *arguments: object, codes: Collection[int] = (0,), cwd: Path | None = None
) -> Cost:
    words = [program, *map(str, arguments)]
    report = subprocess.check_output([sys.executable, "-c", _MEASURE, *words], cwd=cwd)
    seconds, wall, maxrss, output, code = json.loads(report)
    if code not in codes:
        raise subprocess.CalledProcessError(code, words, output)
    return Cost(seconds, wall, maxrss / _MAXRSS_PER_MB, output)
