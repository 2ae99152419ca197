"""The options of one check."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from ..models.solutions import solution_in
from ..traces import InputError, Model
from ..traces.streams import Place, name_of


class OutOfTimeError(Exception):
    """The time limit of the whole check has run out."""


class Options(NamedTuple):
    """As for `check_trace`. `deadline` is on the monotonic clock."""

    solution: Place | Mapping[str, int] | None
    assume_root: bool
    strict: bool
    allow_unnamed: bool
    all_solutions: bool
    direct: bool
    first: bool
    query_timeout: float
    deadline: float
    jobs: int
    diagnose: bool
    audit: bool
    keeps_evidence: bool

    def given_solution(self, model: Model) -> tuple[Mapping[str, int], tuple[str, ...]]:
        """Its values, and the names in it that were passed over."""
        if self.solution is None or isinstance(self.solution, Mapping):
            return self.solution or {}, ()
        values, passed_over = solution_in(self.solution, model)
        return values, tuple(passed_over)

    def about_solution(self, error: InputError, model: Model) -> InputError:
        """The same error, in the model's names and with the solution's file."""
        if self.solution is None or isinstance(self.solution, Mapping):
            return error
        cause = model.declared_names().shown(error.cause)
        return InputError(cause, name_of(self.solution), error.line)


def shareable_path(place: Place) -> str | None:
    """Its path, if it is a file that each process can read for itself."""
    is_path = isinstance(place, str | os.PathLike) and place != "-"
    return os.fspath(place) if is_path and os.path.isfile(place) else None  # type: ignore[arg-type]
