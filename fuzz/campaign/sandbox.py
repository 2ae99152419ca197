"""The process in which the code under test runs, so that its crash or hang is only a finding."""

import resource
import threading
from typing import Final

from ...console.command import release
from ...solver.plugins import run_plugin
from ...traces import InputError
from ..case import Case, Coverage, Failing, Subject
from ..faults import FAULTS
from ..oracles.examination import CHECK_SECONDS, Examination
from ..solvers.limits import KILLED_FOR_TIME, WALL_FACTOR, lower_limit
from ..solvers.pumpkin.running import require_pumpkin
from ..solvers.running import HANG, ending, split_command
from ..strategies.configurations import Catalogue, sound_strategies
from .child import Child, LostError

_RUNS_PER_CASE: Final = 6
_START_SECONDS: Final = 120
_of_thread: Final = threading.local()


class Sandbox:
    """`catalogue` has the strategies to test: for a rule that a plug-in explains, only its own."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._child: Child | None = None
        self.catalogue = self._start()[1]

    def _start(self) -> tuple[Child, Catalogue]:
        child = self._child = Child()
        try:
            return child, child.call(_prepare, self.subject, timeout=_START_SECONDS)
        except LostError as lost:
            self.close()
            how = "hung" if lost.code is None else f"ended with {ending(lost.code)}"
            raise InputError(f"the process that loads the solver and its plug-ins {how}") from None
        except BaseException:
            self.close()
            raise

    def examine(
        self, case: Case, seconds: float | None = None, sought: str | None = None
    ) -> tuple[Coverage, Failing | None]:
        seconds = seconds or self.subject.case_timeout
        child = self._child or self._start()[0]
        patience = WALL_FACTOR * (_RUNS_PER_CASE * seconds + 2 * CHECK_SECONDS)
        try:
            return child.call(_examine, self.subject, case, seconds, sought, timeout=patience)
        except LostError as lost:
            self.close()
            if lost.code is None or lost.code == KILLED_FOR_TIME:
                cause, message = HANG, f"no answer after {seconds:g} s, and deaf to signals"
            else:
                cause, message = f"crash: {ending(lost.code)}", f"it ended with {ending(lost.code)}"
            return Coverage(cases=1), Failing(cause=cause, message=message, case=case)

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
        self._child = None


def sandbox_for(subject: Subject) -> Sandbox:
    """Each thread keeps its last one, since starting a process costs as much as fifty cases."""
    sandbox: Sandbox | None = getattr(_of_thread, "sandbox", None)
    if sandbox is not None and sandbox.subject == subject:
        return sandbox
    if sandbox is not None:
        sandbox.close()
    sandbox = _of_thread.sandbox = Sandbox(subject)
    return sandbox


def _prepare(subject: Subject) -> Catalogue:
    lower_limit(resource.RLIMIT_CORE, 0)
    if subject.command is not None:
        split_command(subject.command)
        return {}
    lower_limit(resource.RLIMIT_DATA, subject.memory_limit * 2**20)
    if subject.pumpkin:
        require_pumpkin()
        return {}
    release()  # the first call is slow, and would pass for a slow run
    if subject.fault is not None:
        FAULTS[subject.fault].plant()
    added = [choice for plugin in subject.plugins for choice in run_plugin(*plugin)]
    return {
        rule: [name for name in names if (rule, name) in added] or names
        for rule, names in sound_strategies().items()
    }


def _examine(
    subject: Subject, case: Case, seconds: float, sought: str | None
) -> tuple[Coverage, Failing | None]:
    return Examination(subject, case, seconds, sought).result()
