"""One run of one configuration. It is a process of its own, so that a plug-in's crash ends only it.

`python -m lcgcheck.solver.experiments.trial` reads a Task and prints its Outcome, as JSON.
"""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from typing import Any, Literal

import msgspec

from ...console.stopping import Stopping
from ...console.user_code import blame_plugin, builtins_in
from ...models.instances import load_instance
from ...traces import InputError, Model
from ...traces.records import Status
from ..options import Options
from ..plugins import Plugins, run_plugins
from ..result import Result
from ..solving import solve, solve_until


class Task(msgspec.Struct, frozen=True):
    instance: str
    problem: str | None
    pick: str | None
    ignore: tuple[str, ...]
    options: dict[str, Any]
    plugins: tuple[str, ...]
    check: bool
    data: tuple[str, ...] = ()
    solver: str | None = None
    builtins: tuple[str, ...] = ()


class Moment(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The effort until a solution, or until the end. `seconds` are CPU time."""

    objective: int | None
    conflicts: int
    decisions: int
    lbd: float
    length: float
    arcs: int
    seconds: float


class Outcome(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """`verdict` is the checker's, if it was asked. With an `error` there is nothing else."""

    status: Status | Literal["error"] = "error"
    solutions: tuple[Moment, ...] = ()
    end: Moment | None = None
    verdict: str | None = None
    error: str | None = None
    fault: str | None = None  # the first that the checker found


def checker_command() -> str:
    found = shutil.which("check-trace", path=sysconfig.get_path("scripts")) or shutil.which(
        "check-trace"
    )
    if found is None:
        raise InputError("--check needs the check-trace command, which is not installed")
    return found


def perform(task: Task) -> Outcome:
    plugins = run_plugins(task.plugins)
    options = Options(**task.options)
    stopping = Stopping(options.time_limit)
    model = stopping.attempt(
        lambda: load_instance(
            task.instance,
            problem=task.problem,
            pick=task.pick,
            ignore=task.ignore,
            data=task.data,
            solver=task.solver,
            builtins={**builtins_in(task.builtins), **plugins.builtins()},
        )
    )
    if model is None:
        return Outcome("unknown")
    started = time.process_time()

    def moment(result: Result) -> Moment:
        s, seconds = result.stats, time.process_time() - started
        return Moment(
            result.objective,
            s.conflicts,
            s.decisions,
            s.mean_lbd,
            s.mean_nogood_length,
            s.arcs,
            seconds,
        )

    solutions: list[Moment] = []
    result = solve_until(
        stopping, model, options, on_solution=lambda so_far: solutions.append(moment(so_far))
    )
    end = moment(result)
    verdict, fault = _checked(task, plugins, model, options, result) if task.check else (None, None)
    return Outcome(result.status, tuple(solutions), end, verdict, None, fault)


def _checked(
    task: Task, plugins: Plugins, model: Model, options: Options, timed: Result
) -> tuple[str, str | None]:
    """A trace would spoil the timing, so the same search runs again, into the checker."""
    words = [checker_command(), "-", "--json", "--first", "--no-diagnose"]
    if options.upper_bound is None:
        words += [f"--model={task.instance}"]
        given = {"problem": task.problem, "pick": task.pick, "solver": task.solver}
        words += [f"--{name}={value}" for name, value in given.items() if value]
        words += [f"--data={path}" for path in task.data]
        words += [f"--ignore={name}" for name in task.ignore]
        words += [f"--builtins={path}" for path in (*task.builtins, *plugins.stating)]
    limit = timed.stats.conflicts if timed.status in ("feasible", "unknown") else None
    with tempfile.TemporaryFile() as answer:
        checker = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=answer)
        # The checker closes the pipe at the first failure, which on Windows is a plain OSError.
        with suppress(OSError), checker:
            solve(
                model,
                replace(options, time_limit=None, conflict_limit=limit),
                trace=checker.stdin,
            )
        checker.wait()
        answer.seek(0)
        said = json.load(answer)
    faults = ["line {line}: {message}".format(**failure) for failure in said.get("failures", ())]
    fault = next(iter(faults), said.get("message"))
    return said["verdict"], fault and model.declared_names().shown(fault)


def main() -> None:
    task = msgspec.json.decode(sys.stdin.buffer.read(), type=Task)
    try:
        with redirect_stdout(sys.stderr):
            outcome = perform(task)
    except Exception as error:
        outcome = Outcome(error=str(blame_plugin(error) or f"{type(error).__name__}: {error}"))
    os.write(1, b"\n")
    sys.stdout.buffer.write(msgspec.json.encode(outcome))


if __name__ == "__main__":
    main()
