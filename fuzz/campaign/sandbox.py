"""The process in which the code under test runs, so that its crash or hang is only a finding."""

import resource
import threading
from typing import Any, Final, NamedTuple

from ...console.command import release
from ...console.user_code import blame_plugin
from ...solver.own.constraints import Signature
from ...solver.plugins import Plugins
from ...solver.registry import CONSTRAINT_OF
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
_plugins: Final = Plugins()  # in the child


class Offer(NamedTuple):
    """What there is to test. For a rule that a plug-in explains, the `catalogue` has only its own
    strategies. `propagators` has the constraint of each label, and `types` all that plug-ins need.
    """

    catalogue: Catalogue
    propagators: tuple[tuple[str, str | Signature], ...] = ()
    types: tuple[str, ...] = ()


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

    def state(self, name: str, *arguments: object) -> dict[str, Any]:
        """Call a plug-in's own constraint. Raises ValueError if it refuses its arguments."""
        child = self._child or self._start()[0]
        try:
            stated = child.call(_state, name, arguments, timeout=_START_SECONDS)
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
    lower_limit(resource.RLIMIT_CORE, 0)
    if subject.command is not None:
        split_command(subject.command)
        return Offer({})
    lower_limit(resource.RLIMIT_DATA, subject.memory_limit * 2**20)
    if subject.pumpkin:
        require_pumpkin()
        return Offer({})
    release()  # the first call is slow, and would pass for a slow run
    if subject.fault is not None:
        FAULTS[subject.fault].plant()
    for plugin in dict.fromkeys(subject.plugins):
        _plugins.run(*plugin)
    catalogue = {
        rule: [name for name in names if (rule, name) in _plugins.strategies] or names
        for rule, names in sound_strategies().items()
    }
    propagators = tuple((own.label, own.kind()) for own in _plugins.propagators)
    types = [CONSTRAINT_OF.get(rule, "disjunctive") for rule, _ in _plugins.strategies]
    types += [kind if isinstance(kind, str) else "smt" for _, kind in propagators]
    if subject.plugins and not types:
        raise InputError("the plug-ins have no propagator and no strategy to test")
    return Offer(catalogue, propagators, tuple(types))


def _state(name: str, arguments: tuple[object, ...]) -> dict[str, Any] | None:
    try:
        return _plugins.constraints[name](*arguments)
    except ValueError:
        return None
    except Exception as error:
        raise blame_plugin(error) or InputError(f"{name}: {error}") from None


def _examine(
    subject: Subject, case: Case, seconds: float, sought: str | None
) -> tuple[Coverage, Failing | None]:
    return Examination(subject, case, seconds, sought).result()
