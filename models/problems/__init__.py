"""The problems that have files or generators, and their models.

Each start and `makespan`, the objective, runs from 0 to the horizon: the sum of all durations and
least waits. A PSPLIB file's own `horizon` is used if it is less, and its `rel.date` is added to
both ends.

A shop, counting from 0:

    sJ_K    the start of operation K of job J; in an open shop, K goes by machine
    jJ_K    linear: sJ_K minus its job's next start is at most minus its duration and least wait.
            For a job's last operation, and in an open shop, makespan stands for the next start.
    lJ_K    linear: the next start minus sJ_K is at most its duration and greatest wait
    mM, jJ  disjunctive, not strict: the operations on machine M, and of an open shop's job J

A flexible job shop has sJ_K and jJ_K, with the least duration. Its horizon sums the greatest ones.

    onJ_K_M  a Boolean: the operation runs on machine M. One with a single machine has none.
    aJ_K     linear: exactly one of those holds
    jJ_K_M   linear: as jJ_K with a longer duration, if onJ_K_M>=1
    mM       optional_disjunctive: the operations that may run on machine M

A project, counting from 1:

    sI        the start of task I
    pI_J, eI  linear: sI minus its successor sJ, or minus makespan, is at most minus its duration
    rK        cumulative: all tasks on resource K

A multi-mode project also has:

    mI        the mode of task I, from 1
    dI, qI_K  its duration and its demand on resource K, where modes differ in them. Each is an
              offset_element of mI.
    rK        for a nonrenewable resource, linear: the demands add up to at most the capacity
"""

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
