"""Run an experiment's trials in parallel, and keep each outcome, so that it can be resumed."""

import hashlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import msgspec

from ...console.command import release
from ...console.outputs import make_folder, write_file
from ...console.saved import read_saved
from ...console.user_code import read_plugin
from ...traces import InputError, Model
from ..options import Options
from ..solving import COMPILED
from . import trial
from .trial import Outcome, Task

# Left out by default, so that older runs keep their names.
_NEWER = ("annotations", "propagators", "edges")
# Windows has no sessions. There a process group of its own keeps Ctrl-C from a run.
_CREATION_FLAGS = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
_WAKE_SECONDS = 0.5  # on Windows, Ctrl-C does not end a wait


class Key(NamedTuple):
    instance: str
    seed: int
    configuration: str


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """The first configuration is the baseline."""

    models: Mapping[str, Model]
    files: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # a model, then its data
    solver: str | None = None
    builtins: tuple[str, ...] = ()
    problem: str | None
    pick: str | None
    ignore: tuple[str, ...] = ()
    configurations: Mapping[str, Options]
    seeds: range
    plugins: tuple[str, ...]
    check: bool

    def trials(self) -> list[Key]:
        return [Key(i, s, c) for i in self.models for s in self.seeds for c in self.configurations]

    def task(self, key: Key) -> Task:
        own = self.configurations[key.configuration]
        options = asdict(replace(own, seed=own.seed + key.seed))
        for name in _NEWER:
            if options[name] == getattr(Options, name):
                del options[name]
        instance, *data = self.files.get(key.instance, (key.instance,))
        return Task(
            instance,
            self.problem,
            self.pick,
            self.ignore,
            options,
            self.plugins,
            self.check,
            data=tuple(data),
            solver=self.solver,
            builtins=self.builtins,
        )


class Runner:
    """An outcome's file is named by all that it depends on, so a stale one is never taken."""

    def __init__(self, experiment: Experiment, folder: Path) -> None:
        self.outcomes: dict[Key, Outcome] = {}
        self.resumed = 0
        self._experiment = experiment
        self._folder = folder
        self._running: set[subprocess.Popen[bytes]] = set()
        self._lock = threading.Lock()
        self._stopped = False
        common = repr([release(), COMPILED, *map(read_plugin, experiment.plugins)])
        self._digests = {name: _digest(common + repr(m)) for name, m in experiment.models.items()}

    def run(self, jobs: int, progress: Callable[[int], None]) -> None:
        """After Ctrl-C, `outcomes` has those that were done."""
        make_folder(self._folder)
        for key in self._experiment.trials():
            if (saved := self._load(key)) is not None:
                self.outcomes[key] = saved
        self.resumed = len(self.outcomes)
        missing = [key for key in self._experiment.trials() if key not in self.outcomes]
        with ThreadPoolExecutor(jobs) as threads:
            try:
                futures = {threads.submit(self._perform, key): key for key in missing}
                while futures:
                    for future in wait(futures, _WAKE_SECONDS, FIRST_COMPLETED).done:
                        self._keep(futures.pop(future), future.result())
                        progress(len(self.outcomes))
            finally:
                self._stop()

    def _path(self, key: Key) -> Path:
        options = msgspec.json.encode(self._experiment.task(key).options, order="sorted").decode()
        return self._folder / f"{_digest(self._digests[key.instance] + options)}.json"

    def _load(self, key: Key) -> Outcome | None:
        """One that cannot be read is run again."""
        with suppress(InputError):
            outcome = read_saved(self._path(key), Outcome, "a run", mebibytes=256)
            if outcome.end is not None and (outcome.verdict or not self._experiment.check):
                return outcome
        return None

    def _keep(self, key: Key, outcome: Outcome) -> None:
        self.outcomes[key] = outcome
        if outcome.error is None:
            write_file(self._path(key), msgspec.json.encode(outcome) + b"\n")

    def _perform(self, key: Key) -> Outcome:
        pipe = subprocess.PIPE
        with self._lock:
            if self._stopped:
                return Outcome(error="stopped")
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", trial.__name__],
                stdin=pipe,
                stdout=pipe,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                creationflags=_CREATION_FLAGS,
            )
            self._running.add(process)
        output, _ = process.communicate(msgspec.json.encode(self._experiment.task(key)))
        with self._lock:
            self._running.discard(process)
        try:
            return msgspec.json.decode(output.rpartition(b"\n")[2], type=Outcome)
        except msgspec.MsgspecError:
            return Outcome(error=f"the run ended with code {process.returncode}")

    def _stop(self) -> None:
        with self._lock:
            self._stopped = True
            for process in self._running:
                _kill(process)


def _kill(process: subprocess.Popen[bytes]) -> None:
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    else:
        process.kill()  # its checker then ends too, at the end of its input


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]
