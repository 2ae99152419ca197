"""The problems that have files or generators, and their models. docs/input.md states each."""

from collections.abc import Iterator
from typing import Final, Protocol

from ...traces.model import Model
from ...traces.records import Declaration

MAKESPAN: Final = "makespan"
PROBLEMS: Final = {
    "jobshop": "a job shop",
    "openshop": "an open shop",
    "timelags": "a job shop with time lags",
    "flexible": "a flexible job shop",
    "rcpsp": "a project",
}


class Instance(Protocol):
    @property
    def problem(self) -> str: ...

    def describe(self) -> str: ...

    def declarations(self) -> Iterator[Declaration]: ...


def model_of(instance: Instance, source: str | None = None) -> Model:
    model = Model(instance.declarations(), source=source)
    model.description = instance.describe()
    return model
