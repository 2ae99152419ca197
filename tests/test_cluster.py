"""The fuzzer on a real Dask scheduler and workers, on loopback."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import pytest
from support import ROOT, start, wait_until

pytest.importorskip("distributed")

# The first worker to meet the fault says who it is, and waits there to be killed.
TRAP = """
import os, time
from lcgcheck.solver import strategy

@strategy("overload", "empty")
def empty(pruning):
    try:
        os.symlink(os.environ["WORKER"], os.environ["VICTIM"])
    except FileExistsError:
        return
    os.symlink(str(os.getpid()), os.environ["VICTIM"] + ".pid")
    time.sleep(600)
"""


@contextmanager
def dask(role, *arguments, **environment):
    command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1"]
    command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", *map(str, arguments)]
    process = subprocess.Popen(command, env=os.environ | environment, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def test_a_worker_is_killed_on_its_way_to_a_finding_and_none_is_lost(tmp_path):
    plugin, victim, found = tmp_path / "p.py", tmp_path / "victim", tmp_path / "scheduler.json"
    sound = (ROOT / "docs" / "examples" / "my_strategy.py").read_text()
    plugin.write_text(sound + TRAP)
    with ExitStack() as stack:
        stack.enter_context(dask("scheduler", "--port", 0, "--scheduler-file", found))
        wait_until(lambda: found.exists() and found.read_text().endswith("}"))
        address = json.loads(found.read_text())["address"]
        flags = (address, "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path)
        workers = {
            name: stack.enter_context(
                dask(
                    "worker",
                    *flags,
                    WORKER=name,
                    VICTIM=str(victim),
                    HYPOTHESIS_STORAGE_DIRECTORY=str(tmp_path),
                )
            )
            for name in "ab"
        }
        options = ("--plugin", plugin, "--examples", 300, "--seed", 1, "--case-timeout", 200)
        fuzzer = stack.enter_context(
            start(
                "fuzz-solver", "--scheduler", address, *options, "--out", tmp_path / "out", "--json"
            )
        )
        stack.callback(fuzzer.kill)
        sleeper = victim.with_suffix(".pid")
        wait_until(sleeper.is_symlink)
        workers[os.readlink(victim)].kill()
        with suppress(ProcessLookupError):
            os.kill(int(os.readlink(sleeper)), signal.SIGKILL)
        summary = json.loads(fuzzer.communicate(timeout=300)[0])
    assert (fuzzer.returncode, summary["examples"]) == (1, 300)
    assert "bad explanation: overload=empty" in [
        finding["cause"] for finding in summary["findings"]
    ]
    assert len(list((tmp_path / "out").iterdir())) == len(summary["findings"])
