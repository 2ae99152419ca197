"""What is tested, on what, and how it went."""

import dataclasses
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ..traces import Model
from ..traces.records import Status
from .flatzinc.flat import Flat

OptionArguments = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Subject:
    """The solver under test: ours, perhaps with a fault or plug-ins; a command; Pumpkin; or one
    that reads FlatZinc."""

    fault: str | None = None
    plugins: tuple[tuple[str, bytes], ...] = ()  # path and source
    command: str | None = None
    pumpkin: bool = False
    solver: str | None = None
    fzn_command: str | None = None
    vary: tuple[str, ...] = ()
    builtins: tuple[str, ...] = ()  # Python files that say what its own builtins mean
    assume_root: bool = False
    answers_only: bool = False
    case_timeout: float
    memory_limit: int  # MB

    def is_ours(self) -> bool:
        return self.command is None and not self.pumpkin and not self.reads_flatzinc()

    def reads_flatzinc(self) -> bool:
        return self.solver is not None or self.fzn_command is not None


@dataclass(frozen=True, kw_only=True)
class Twin:
    """A second run, which must come to the same answer. A `permutation` is a seed; 0 for none."""

    options: OptionArguments = field(default_factory=dict)
    shift: int = 0
    mirror: bool = False
    permutation: int = 0


@dataclass(frozen=True, kw_only=True)
class Case:
    model: Model
    options: OptionArguments = field(default_factory=dict)
    twin: Twin = field(default_factory=Twin)

    def options_for_any_model(self) -> OptionArguments:
        return {key: value for key, value in self.options.items() if key != "upper_bound"}


@dataclass(frozen=True)
class FlatCase:
    """For a solver that reads FlatZinc. Each of the `flags` is one or more words."""

    flat: Flat
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Answer:
    status: Status
    objective: int | None = None
    bound: int | None = None
    values: dict[str, int] | None = None


@dataclass(frozen=True, kw_only=True)
class Failing:
    """A case that went wrong. Two with the same `cause` count as one finding."""

    cause: str
    message: str
    case: Case | FlatCase
    details: str = ""  # a traceback, or what a command printed
    trace: bytes = b""
    proved_model: Model | None = None  # if the trace is a DRCP proof
    line: int | None = None  # of the first step that the checker refuted
    verdict: dict[str, object] | None = None
    expected: str = ""  # of a FlatZinc solver
    witness: dict[str, int] | None = None  # the solution that it lost, or made up

    def model_case(self) -> Case:
        assert isinstance(self.case, Case)
        return self.case

    def flat_case(self) -> FlatCase:
        assert isinstance(self.case, FlatCase)
        return self.case


@dataclass
class Coverage:
    """What some cases exercised. `explanations` counts by `RULE` or `RULE=STRATEGY`, and
    `searches` counts nogoods by `search=NAME` and `branching=NAME`.
    """

    cases: int = 0
    gave_up: int = 0
    brute_forced: int = 0
    fixpoints: int = 0
    nogoods: int = 0
    explanations: Counter[str] = field(default_factory=Counter)
    searches: Counter[str] = field(default_factory=Counter)
    solutions: int = 0  # that a FlatZinc solver printed
    builtins: Counter[str] = field(default_factory=Counter)  # in how many cases each was judged
    set_aside: Counter[str] = field(default_factory=Counter)  # why cases were not, or not wholly
    refused: Counter[str] = field(default_factory=Counter)  # builtins and search choices
    types: Counter[str] = field(default_factory=Counter)  # for how many judged cases each was drawn
    known: Counter[str] = field(default_factory=Counter)  # how often each known cause came again
    slowest: float = 0.0  # seconds of a solver's run that ended

    def add(self, other: "Coverage") -> None:
        for name in (f.name for f in dataclasses.fields(self)):
            mine, theirs = getattr(self, name), getattr(other, name)
            setattr(self, name, max(mine, theirs) if name == "slowest" else mine + theirs)

    def refused_twice(self) -> frozenset[str]:
        """What is drawn no more."""
        return frozenset(name for name, count in self.refused.items() if count > 1)


class WentWrongError(Exception):
    """An oracle's objection."""

    def __init__(self, cause: str, message: str, details: str = "") -> None:
        super().__init__(message)
        self.cause = cause
        self.message = message
        self.details = details
