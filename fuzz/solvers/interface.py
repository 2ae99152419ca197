"""What the fuzzer asks of every kind of solver."""

from abc import ABC, abstractmethod
from typing import Generic, NamedTuple, TypeVar

from ...solver.own.constraints import Signature
from ..case import OptionArguments, Subject
from ..strategies.configurations import Catalogue
from .running import Run

Given = TypeVar("Given")


class Offer(NamedTuple):
    """What there is to test. For a rule that a plug-in explains, the `catalogue` has only its own
    strategies. `propagators` has the constraint of each label, and `types` all that plug-ins need.
    """

    catalogue: Catalogue
    propagators: tuple[tuple[str, str | Signature], ...] = ()
    types: tuple[str, ...] = ()


class Solver(ABC, Generic[Given]):
    """It is given a model, or FlatZinc."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject

    @abstractmethod
    def name(self) -> str:
        """For a person to read."""

    @abstractmethod
    def constraints(self) -> tuple[str, ...]:
        """The types that it gets, unless the user names some."""

    @abstractmethod
    def max_value(self) -> int:
        """Likewise."""

    @abstractmethod
    def prepare(self) -> Offer:
        """Called once in the process that will run it. Raises InputError."""

    @abstractmethod
    def run(
        self, given: Given, options: OptionArguments, seconds: float, *, traced: bool = False
    ) -> Run:
        """Only ours can do without a trace. A crash or a hang is the run's `trouble`."""
