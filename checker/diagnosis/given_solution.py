"""For --solution: confirm a solution from elsewhere, and find where the trace loses it."""

from collections.abc import Mapping
from dataclasses import replace

from ...traces import InputError, Model
from ...traces.records import Prop
from ..constraints import fault_in
from ..constraints.domains import outside_domains
from ..constraints.values import holds
from ..kernel.replay import Replay
from ..kernel.terms import Atom
from ..tactics.completion import best_completion
from ..verdict import GivenSolution

_NO_SOLUTION = "it is no solution of the model: "


class SolutionWatch:
    """A step *cuts off* the solution if the solution makes its reason true and its conclusion
    false. It is *lost* at the first nogood or root propagation that does so."""

    def __init__(
        self, given: Mapping[str, int], meant: Model, replay: Replay, timeout: float
    ) -> None:
        model = replay.model
        self.values = values = completed(given, meant, timeout)
        excluded = None
        if meant is not model:
            try:
                self.values = completed(
                    {x: values[x] for x in values if x in model.variables}, model, timeout
                )
            except InputError as error:
                excluded = error.cause.removeprefix(_NO_SOLUTION)
        self._replay = replay
        self._goal = model.objective
        self._cutting: dict[int, tuple[list[Atom], int]] = {}  # clauses by identity, with lines
        self._lines: set[int] = set()
        self.found = GivenSolution(
            objective=values[meant.objective.var] if meant.objective else None,
            completed=len(values) - len(given),
            excluded=excluded,
        )

    def cuts_off(self, atoms: list[Atom]) -> bool:
        for atom in atoms:
            if self.found.excluded or not all(x in self.values for x in atom.literal().names):
                return False
            if not holds(atom.literal(), self.values):
                return False
        return self._is_wanted()

    def has_noted(self, line: int) -> bool:
        return line in self._lines

    def explained(self, step: object, clause: list[Atom]) -> None:
        replay = self._replay
        if self.found.lost_at is None and self.cuts_off(clause):
            self._cutting[id(clause)] = clause, replay.line
            self._lines.add(replay.line)
            self.found = replace(self.found, cut_off_at=self.found.cut_off_at or replay.line)
            if isinstance(step, Prop) and replay.trail.level() == 0:
                self.found = replace(self.found, lost_at=replay.line, lost_by=replay.line)

    def learned(self, nogood: list[Atom]) -> None:
        if self.found.lost_at is None and self.cuts_off(nogood):
            replay, line = self._replay, self._replay.line
            premises = replay.premises.some(replay.outside.hint(nogood)) + replay.premises.every()
            cause = next(
                (self._cutting[id(c)][1] for c in premises if id(c) in self._cutting), line
            )
            first = self.found.cut_off_at or line
            self.found = replace(self.found, cut_off_at=first, lost_at=line, lost_by=cause)

    def solved(self) -> None:
        """After each solution of the trace."""
        if not (self.found.matched_at or self.found.excluded) and not self._is_wanted():
            self.found = replace(self.found, matched_at=self._replay.line)

    def _is_wanted(self) -> bool:
        """Whether it still improves on the trace's own solutions."""
        if self.found.excluded:
            return False
        if self._goal is None:
            return True
        bounds = self._replay.terms.variable(self._goal.var).objective_bounds[-1:]
        return all(least <= self.values[self._goal.var] <= most for least, most in bounds)


def completed(given: Mapping[str, int], model: Model, timeout: float) -> dict[str, int]:
    """What is left out gets values that fit, with the best objective. Raises InputError."""
    if strangers := [x for x in given if x not in model.variables]:
        raise InputError(f"the model has no variable {strangers[0]}")
    if (fault := outside_domains(model, given)) is not None:
        raise InputError(_NO_SOLUTION + fault)
    whole = len(given) == len(model.variables)
    values = dict(given) if whole else best_completion(given, model, timeout)
    confirmed, fault = fault_in(model, values)
    if not confirmed:
        raise InputError(fault if confirmed is None else _NO_SOLUTION + fault)
    return values
