"""The fuzzer on a real Dask scheduler and workers, on loopback."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager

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


def address_in(path):
    wait_until(lambda: path.exists() and path.read_text().endswith("}"))
    return json.loads(path.read_text())["address"]


def worker(address, folder, **environment):
    flags = ("--nthreads", 1, "--no-nanny", "--local-directory", folder)
    return dask("worker", address, *flags, HYPOTHESIS_STORAGE_DIRECTORY=str(folder), **environment)


def test_a_worker_is_killed_on_its_way_to_a_finding_and_none_is_lost(tmp_path):
    plugin, victim, found = tmp_path / "p.py", tmp_path / "victim", tmp_path / "scheduler.json"
    sound = (ROOT / "docs" / "examples" / "my_strategy.py").read_text()
    plugin.write_text(sound + TRAP)
    with ExitStack() as stack:
        stack.enter_context(dask("scheduler", "--port", 0, "--scheduler-file", found))
        address = address_in(found)
        workers = {
            name: stack.enter_context(worker(address, tmp_path, WORKER=name, VICTIM=str(victim)))
            for name in "ab"
        }
        options = ("--plugin", plugin, "--examples", 300, "--seed", 1, "--case-timeout", 200)
        fuzzer = stack.enter_context(
            start(
                "fuzz-solver", "--scheduler", address, *options, "--out", tmp_path / "out", "--json"
            )
        )
        wait_until(victim.is_symlink)
        workers[os.readlink(victim)].kill()
        summary = json.loads(fuzzer.communicate(timeout=120)[0])
    assert (fuzzer.returncode, summary["examples"]) == (1, 300)
    assert "bad explanation: overload=empty" in [
        finding["cause"] for finding in summary["findings"]
    ]
    assert len(list((tmp_path / "out").iterdir())) == len(summary["findings"])


def test_a_lost_scheduler_is_a_clear_error(tmp_path):
    found, started = tmp_path / "scheduler.json", tmp_path / "started"
    plugin = (ROOT / "docs" / "examples" / "my_strategy.py").read_text()
    (tmp_path / "p.py").write_text(f"{plugin}open({str(started)!r}, 'w').close()\n")
    with dask("scheduler", "--port", 0, "--scheduler-file", found) as scheduler:
        address = address_in(found)
        options = ("--plugin", tmp_path / "p.py", "--time", 600, "--out", tmp_path / "out")
        with (
            worker(address, tmp_path),
            start("fuzz-solver", "--scheduler", address, *options) as fuzzer,
        ):
            wait_until(started.exists)
            scheduler.kill()
            errors = fuzzer.communicate(timeout=120)[1].decode()
    assert (fuzzer.returncode, "Traceback" in errors) == (2, False), errors
    assert "was lost" in errors
