"""For --solution: confirm a solution from elsewhere, and find where the trace loses it."""

from collections.abc import Mapping
from dataclasses import replace

from ...traces import InputError, Model
from ...traces.errors import counted
from ...traces.literals import Literal
from ...traces.records import Prop
from ..constraints import fault_in, outside_domains
from ..constraints.values import Values, holds
from ..kernel.replay import Replay
from ..kernel.terms import Atom, Terms
from ..tactics.query import Query, with_root
from ..verdict import GivenSolution


class SolutionWatch:
    """A step *cuts off* the solution if the solution makes its reason true and its conclusion
    false. It is *lost* at the first nogood or root propagation that does so."""

    def __init__(self, given: Mapping[str, int], replay: Replay, timeout: float) -> None:
        model = replay.model
        self.values = _completed(given, model, timeout)
        self._replay = replay
        self._goal = goal = model.objective
        self._cutting: dict[int, tuple[list[Atom], int]] = {}  # clauses by identity, with lines
        self._lines: set[int] = set()
        self.found = GivenSolution(
            objective=self.values[goal.var] if goal else None,
            completed=len(self.values) - len(given),
        )

    def cuts_off(self, atoms: list[Atom]) -> bool:
        for atom in atoms:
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
        if self.found.matched_at is None and not self._is_wanted():
            self.found = replace(self.found, matched_at=self._replay.line)

    def _is_wanted(self) -> bool:
        """Whether it still improves on the trace's own solutions."""
        if self._goal is None:
            return True
        bounds = self._replay.terms.variable(self._goal.var).objective_bounds[-1:]
        return all(least <= self.values[self._goal.var] <= most for least, most in bounds)


def _completed(given: Mapping[str, int], model: Model, timeout: float) -> dict[str, int]:
    """What is left out gets values that fit, with the best objective. Raises InputError."""
    if strangers := [x for x in given if x not in model.variables]:
        raise InputError(f"the trace has no variable {strangers[0]}")
    values = dict(given)
    if len(values) < len(model.variables) and outside_domains(model, given) is None:
        values = _best_completion(given, model, timeout)
    verdict, fault = (
        (False, outside_domains(model, given))
        if outside_domains(model, given)
        else fault_in(model, values)
    )
    if not verdict:
        raise InputError(
            f"it is no solution of the trace's model: {fault}" if verdict is False else str(fault)
        )
    return values


def _best_completion(given: Values, model: Model, timeout: float) -> dict[str, int]:
    fixed = tuple(Literal(x, None, "==", value) for x, value in given.items())
    names, terms = list(model.variables), Terms(model.variables.values())
    query = with_root(Query(tuple(model.constraints.values()), fixed), names, terms, 0)
    impossible, best = query.decide(timeout)
    if best is None:
        missing = f"the {counted(len(names) - len(given), 'variable')} that it leaves out"
        cause = f"no values for {missing} fit it" if impossible else f"time ran out on {missing}"
        raise InputError(f"it is not confirmed as a solution of the trace's model: {cause}")
    if (goal := model.objective) is None or goal.var in given:
        return best
    sign, term = (1 if goal.sense == "min" else -1), terms.variable(goal.var)
    reach = sign * (term.lo if sign > 0 else term.hi)  # nothing is better than this
    while reach < sign * best[goal.var]:
        middle = (reach + sign * best[goal.var]) // 2
        bound = Literal(goal.var, None, "<=" if sign > 0 else ">=", sign * middle)
        better = query._replace(literals=(*query.literals, bound)).decide(timeout).witness
        reach, best = (middle + 1, best) if better is None else (reach, better)
    return best
