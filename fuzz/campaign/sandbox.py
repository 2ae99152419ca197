"""The process in which the code under test runs, so that its crash or hang is only a finding."""

import threading
from collections import Counter
from typing import Any, Final

from ...traces import InputError
from ..case import Case, Coverage, Failing, FlatCase, Subject
from ..flatzinc.examination import FlatExamination
from ..oracles.examination import CHECK_SECONDS, Examination
from ..solvers import ours
from ..solvers.flatzinc import FlatZinc
from ..solvers.interface import Offer
from ..solvers.kinds import solver_of
from ..solvers.limits import WALL_FACTOR, killed_for_time, lower_limit
from ..solvers.running import HANG, ending
from .child import Child, LostError

_RUNS_PER_CASE: Final = 6
_START_SECONDS: Final = 120
_of_thread: Final = threading.local()


class Sandbox:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._child: Child | None = None
        self.offer = self._start()[1]

    def _start(self) -> tuple[Child, Offer]:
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
        self, case: Case | FlatCase, seconds: float | None = None, sought: str | None = None
    ) -> tuple[Coverage, Failing | None]:
        seconds = seconds or self.subject.case_timeout
        child = self._child or self._start()[0]
        patience = WALL_FACTOR * (_RUNS_PER_CASE * seconds + 2 * CHECK_SECONDS)
        try:
            return child.call(_examine, self.subject, case, seconds, sought, timeout=patience)
        except LostError as lost:
            self.close()
            if isinstance(case, FlatCase):  # the solver has a process of its own
                why = Counter(["lcgcheck cannot judge it: its own process was lost"])
                return Coverage(cases=1, gave_up=1, set_aside=why), None
            if lost.code is None or lost.code == killed_for_time():
                cause, message = HANG, f"no answer after {seconds:g} s, and deaf to signals"
            else:
                cause, message = f"crash: {ending(lost.code)}", f"it ended with {ending(lost.code)}"
            return Coverage(cases=1), Failing(cause=cause, message=message, case=case)

    def state(self, name: str, *arguments: object) -> dict[str, Any]:
        """Call a plug-in's own constraint. Raises ValueError if it refuses its arguments."""
        child = self._child or self._start()[0]
        try:
            stated = child.call(ours.state, name, arguments, timeout=_START_SECONDS)
        except LostError:
            self.close()
            raise InputError(f"the constraint {name} hung or crashed on {arguments}") from None
        if stated is None:
            raise ValueError(name)
        return stated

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


def _prepare(subject: Subject) -> Offer:
    lower_limit("CORE", 0)
    return solver_of(subject).prepare()


def _examine(
    subject: Subject, case: Case | FlatCase, seconds: float, sought: str | None
) -> tuple[Coverage, Failing | None]:
    solver = solver_of(subject)
    if isinstance(solver, FlatZinc) and isinstance(case, FlatCase):
        return FlatExamination(solver, case, seconds, sought).result()
    if isinstance(solver, FlatZinc) or isinstance(case, FlatCase):
        kinds = "a model", "FlatZinc"
        has, reads = kinds if isinstance(case, Case) else kinds[::-1]
        raise InputError(f"it is {has}, and this solver is given {reads}")
    return Examination(solver, case, seconds, sought).result()
