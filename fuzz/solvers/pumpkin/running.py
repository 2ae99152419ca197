"""One run of Pumpkin, in a process of its own, where a panic or a hang ends only that run."""

import importlib.util
import multiprocessing
import os
import re
import signal
import tempfile
import traceback
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Final

from ....traces import InputError, Model
from ....traces.errors import printable
from ...case import Answer, OptionArguments, WentWrongError
from ...strategies import SOLVER_CONSTRAINTS
from ...strategies.choice import LEAST_MAX_VALUE
from ..interface import Offer, Solver
from ..limits import WALL_FACTOR, killed_for_time, limit_output, lower_limit
from ..running import HANG, Run, ending
from .restating import restated

_PANIC: Final = re.compile(r"panicked at (?:\S*/)?([^\s/]+:[0-9]+)\S*\n(.*)")
_KEPT_OUTPUT: Final = 2**16


class Pumpkin(Solver[Model]):
    """Its Python package."""

    def name(self) -> str:
        return "Pumpkin"

    def constraints(self) -> tuple[str, ...]:
        """Not `table`: Pumpkin gives it unnamed variables, whose atoms its proofs leave out."""
        return *SOLVER_CONSTRAINTS, "element", "times", "maximum"

    def max_value(self) -> int:
        return LEAST_MAX_VALUE

    def prepare(self) -> Offer:
        lower_limit("DATA", self.subject.memory_limit * 2**20)
        if importlib.util.find_spec("pumpkin_solver") is None:
            raise InputError(
                "--pumpkin needs pumpkin-solver: install lcgcheck with its extra [pumpkin]"
            )
        return Offer({})

    def run(
        self, given: Model, options: OptionArguments, seconds: float, *, traced: bool = False
    ) -> Run:
        return run_pumpkin(given, options.get("seed", 0), seconds)


def run_pumpkin(model: Model, seed: int, seconds: float) -> Run:
    """The run's `trace` is DRCP, about its `proved_model`."""
    from . import driver  # noqa: F401  # loaded before the fork, and so only once

    run = Run(proved_model=restated(model))
    forks = multiprocessing.get_context("fork")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        proof, output = Path(folder, "proof.drcp"), Path(folder, "output")
        ours, theirs = forks.Pipe(duplex=False)
        arguments = run.proved_model, seed, proof, output, seconds, theirs
        process = forks.Process(target=_work, args=arguments, daemon=True)
        with ours:
            with theirs:
                process.start()
            try:
                answered = ours.poll(WALL_FACTOR * seconds)
                run.answer = ours.recv() if answered else None
            except EOFError:
                process.join()
            finally:
                process.kill()
                process.join()
        run.trace = proof.read_bytes() if proof.exists() else b""
        printed = output.read_bytes()[:_KEPT_OUTPUT] if output.exists() else b""
    if run.answer is None:
        code = process.exitcode if answered else killed_for_time()
        run.trouble = _trouble(code or 0, printed.decode(errors="replace"), seconds)
    elif run.answer.values is not None:
        values = {name: run.answer.values[name] for name in model.variables}
        run.answer = Answer(run.answer.status, run.answer.objective, None, values)
    return run


def _work(
    model: Model, seed: int, proof: Path, output: Path, seconds: float, reply: Connection
) -> None:
    from .driver import solve_with_pumpkin

    limit_output()
    os.environ["RUST_BACKTRACE"] = "0"
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    with output.open("wb") as file:
        for descriptor in (1, 2):
            os.dup2(file.fileno(), descriptor)
    try:
        reply.send(solve_with_pumpkin(model, seed, str(proof)))
    except BaseException:  # a panic that unwinds is no Exception
        os.write(2, traceback.format_exc().encode())
        os._exit(1)


def _trouble(code: int, printed: str, seconds: float) -> WentWrongError:
    if panic := _PANIC.search(printed):
        message = f"it panicked at {panic[1]}: {printable(panic[2][:200])}"
        return WentWrongError(f"crash: panic at {panic[1]}", message, printed)
    if code == killed_for_time():
        return WentWrongError(HANG, f"no answer after {seconds:g} s")
    last = printable(printed.strip().rpartition("\n")[2][:200])
    return WentWrongError(
        f"crash: {ending(code)}", f"it ended with {ending(code)}: {last}", printed
    )
