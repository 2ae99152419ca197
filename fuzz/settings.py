"""What to fuzz, and for how long."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final

from ..console.jobs import count_jobs
from ..console.minizinc_program import has_minizinc
from ..console.user_code import read_plugin
from ..solver.engine.lits import MAX_VALUE
from ..solver.options import require_among
from ..traces import InputError, Model
from .case import Subject
from .faults import FAULTS
from .flatzinc.calls import STANDARD_TYPES
from .solvers.kinds import solver_of
from .solvers.pumpkin.running import Pumpkin
from .strategies import instances
from .transforms import ends

DEFAULT_SECONDS: Final = 60.0
_MAX_CASE_TIMEOUT: Final = 86_400
_LEAST_MEMORY: Final = 512
_PUMPKIN_LIMIT: Final = 10**8


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of the `fuzz-solver` command. A bad one raises InputError.

    With neither `time` nor `examples` a run lasts a minute. With no `seed`, a fresh one is drawn.
    """

    time: float | None = None
    examples: int | None = None
    seed: int | None = None
    jobs: int = 1
    out: str | os.PathLike[str] = "findings"
    database: str | os.PathLike[str] | None = None
    scheduler: str | None = None
    first: bool = False
    answers_only: bool = False
    fault: str | None = None
    plugins: Sequence[str] = ()
    command: str | None = None
    pumpkin: bool = False
    constraints: Sequence[str] | None = None
    max_value: int | None = None
    assume_root: bool = False
    case_timeout: float = 3.0
    memory_limit: int = 2048
    solver: str | None = None
    fzn_command: str | None = None
    vary: Sequence[str] = ()
    model: str | os.PathLike[str] | None = None
    data: Sequence[str] = ()
    known: Sequence[str] = ()
    builtins: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "jobs", count_jobs(self.jobs))
        for name in ("time", "examples"):
            if getattr(self, name) is not None and not getattr(self, name) >= 0:
                raise InputError(f"{name} must be 0 or more, not {getattr(self, name)}")
        for name, most in (
            ("case_timeout", _MAX_CASE_TIMEOUT),
            ("memory_limit", 2**40),
        ):
            if not 0 < getattr(self, name) <= most:
                raise InputError(f"{name} must be above 0 and at most {most:,}")
        for name in ("vary", "data", "known", "builtins"):
            if isinstance(getattr(self, name), str):
                raise TypeError(f"{name} must be a list of strings")
        instances(constraints_of(self), max_value_of(self))
        if self.fault is not None:
            require_among("planted fault", self.fault, FAULTS)
        if self.scheduler == "":
            raise InputError("the scheduler's address is empty")
        if self.data and self.model is None:
            raise InputError("--data needs --model")
        if _chosen(self).reads_flatzinc():
            self._require_fit_for_flatzinc()
            return
        if self.vary or self.builtins or self.model is not None:
            raise InputError(
                "--vary, --builtins, --model and --shrink need --solver or --fzn-command"
            )
        if self.command is not None or self.pumpkin:
            self._require_fit_for_other_solver()
            return
        if self.memory_limit < _LEAST_MEMORY:
            raise InputError(f"our solver and the checker need at least {_LEAST_MEMORY} MB")
        if max_value_of(self) > MAX_VALUE:
            raise InputError("our solver takes no value beyond 10^12")

    def _require_fit_for_flatzinc(self) -> None:
        if self.fault or self.plugins or self.pumpkin or self.command is not None:
            raise InputError(
                "--solver and --fzn-command go with none of --fault, --plugin, --command, --pumpkin"
            )
        if self.model is not None and self.constraints is not None:
            raise InputError("the cases come either from --model or from --constraints")
        for name in () if has_minizinc() or self.model else constraints_of(self):
            if name not in STANDARD_TYPES:
                raise InputError(f"{name} needs the program minizinc, which is not on the path")

    def _require_fit_for_other_solver(self) -> None:
        if self.fault or self.plugins:
            raise InputError("a fault or a plug-in needs our solver, not a command or Pumpkin")
        if self.pumpkin and self.command is not None:
            raise InputError("choose either a command or Pumpkin")
        for name in constraints_of(self) if self.pumpkin else ():
            require_among(
                "type of constraint for --pumpkin",
                name,
                (*Pumpkin(_chosen(self)).constraints(), "table"),
            )
        if self.pumpkin and max_value_of(self) > _PUMPKIN_LIMIT:
            raise InputError("Pumpkin has 32-bit integers, so the largest value is 10^8")


def max_value_of(settings: Settings) -> int:
    if settings.max_value is not None:
        return settings.max_value
    return solver_of(_chosen(settings)).max_value()


def constraints_of(settings: Settings, plugged: Sequence[str] = ()) -> tuple[str, ...]:
    """By default the solver's own; but for plug-ins, those that they are for."""
    if settings.constraints is not None:
        return tuple(settings.constraints)
    if plugged:
        return tuple(dict.fromkeys(("linear", "clause", *plugged)))
    return solver_of(_chosen(settings)).constraints()


def require_in_scope(model: Model, settings: Settings, constraints: Sequence[str]) -> None:
    """A finding that was saved for another solver must not be held against this one."""
    for constraint in model.constraints.values():
        if constraint.type not in constraints:
            raise InputError(f"it has {constraint.type}, which is not among --constraints")
    most = max_value_of(settings)
    if any(abs(end) > most for var in model.variables.values() for end in ends(var)):
        raise InputError("it has values beyond --max-value")


def subject_of(settings: Settings) -> Subject:
    plugins = tuple((os.path.abspath(path), read_plugin(path)) for path in settings.plugins)
    return replace(_chosen(settings), plugins=plugins)


def _chosen(settings: Settings) -> Subject:
    """Without the plug-ins, which have to be read."""
    return Subject(
        fault=settings.fault,
        command=settings.command,
        pumpkin=settings.pumpkin,
        solver=settings.solver and os.fspath(settings.solver),
        fzn_command=settings.fzn_command,
        vary=tuple(settings.vary),
        builtins=tuple(map(os.path.abspath, settings.builtins)),
        assume_root=settings.assume_root,
        answers_only=settings.answers_only,
        case_timeout=settings.case_timeout,
        memory_limit=settings.memory_limit,
    )
