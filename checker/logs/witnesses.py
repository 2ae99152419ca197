"""Solutions of the model, each evaluated here, and the lines that they refute."""

from collections import deque
from typing import Final

from ...traces.logs.run import LogRun
from ...traces.records import Linear
from ..constraints import fault_in, violation
from ..constraints.values import Values, holds
from ..kernel.log import LogKernel, Stage, Step
from ..kernel.terms import Atom

_KEPT: Final = 20


class Witnesses:
    def __init__(self, kernel: LogKernel, run: LogRun) -> None:
        self.given: dict[str, int] | None = None  # by --solution; it is always tried first
        self._kernel = kernel
        self._run = run
        self._known: deque[dict[str, int]] = deque(maxlen=_KEPT)

    def accept(self, values: Values) -> dict[str, int] | None:
        """They, with values for the log's own variables, if they are a solution."""
        whole = self.extended(dict(values))
        if fault_in(self._run.model, whole)[0] is not True:
            return None
        self._known.appendleft(whole)
        return whole

    def extended(self, values: dict[str, int]) -> dict[str, int]:
        """Each variable that the log has defined since gets the value that its definition gives."""
        model = self._run.model
        for name, ids in self._run.defining.items() if len(values) < len(model.variables) else ():
            if name not in values:
                values[name] = 0
                first, *_ = constraints = [model.constraints[x] for x in ids]
                if isinstance(first, Linear):
                    terms = zip(first.coefs, first.vars, strict=True)
                    values[name] = sum(coef * values[str(x)] for coef, x in terms) - first.rhs
                elif any(violation(clause, values) is not None for clause in constraints):
                    values[name] = 1
        return values

    def at(self, stage: Stage) -> list[dict[str, int]]:
        """Those that meet what the log has assumed by then."""
        known = [*([] if self.given is None else [self.given]), *self._known]
        return [values for values in map(self.extended, known) if self.meets(values, stage)]

    def against(self, step: Step) -> dict[str, int] | None:
        return next((x for x in self.at(step.stage) if all_hold(step.atoms, x)), None)

    def meets(self, values: Values, stage: Stage) -> bool:
        if stage.bound is not None and not holds(stage.bound.literal(), values):
            return False
        blocks = self._kernel.blocks[: stage.blocks]
        return not any(all_hold(block.atoms, values) for block in blocks)


def all_hold(atoms: list[Atom], values: Values) -> bool:
    return all(holds(atom.literal(), values) for atom in atoms)
