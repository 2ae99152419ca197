"""Our own solver, perhaps with a planted fault or with plug-ins."""

import io
import os
from dataclasses import replace
from typing import Any, Final

from ...console.user_code import blame_plugin
from ...solver import Options, Result, solve
from ...solver.engine.lits import MAX_VALUE
from ...solver.plugins import Plugins
from ...solver.registry import CONSTRAINT_OF
from ...traces import InputError, Model
from ...traces.constraints import TYPES
from ..case import Answer, OptionArguments
from ..faults import FAULTS
from ..strategies.configurations import sound_strategies
from .interface import Offer, Solver
from .limits import lower_limit
from .running import Run, answer_in, guarded

_plugins: Final = Plugins()  # in the process that runs the solver


class Ours(Solver[Model]):
    def name(self) -> str:
        additions = [f"the plug-in {os.path.basename(path)}" for path, _ in self.subject.plugins]
        additions += [f"the fault {self.subject.fault}"] if self.subject.fault else []
        return " with ".join(["our solver", *additions])

    def constraints(self) -> tuple[str, ...]:
        return TYPES

    def max_value(self) -> int:
        return MAX_VALUE

    def prepare(self) -> Offer:
        subject = self.subject
        lower_limit("DATA", subject.memory_limit * 2**20)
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

    def run(
        self, given: Model, options: OptionArguments, seconds: float, *, traced: bool = False
    ) -> Run:
        run, trace, chosen = Run(), io.BytesIO(), Options(**options)
        fault = FAULTS[self.subject.fault] if self.subject.fault else None

        def work() -> None:
            model = given if fault is None else fault.misread(given)
            result: Result = solve(model, chosen, trace=trace if traced else None)
            run.answer = Answer(result.status, result.objective, result.bound, result.values)
            run.effort = vars(replace(result, stats=replace(result.stats, seconds=0)))

        run.trouble = guarded(work, seconds)
        run.trace = trace.getvalue()
        if fault is not None and run.trace and run.trouble is None:
            run.trace = fault.rewrite(run.trace, given, chosen)
            run.answer = answer_in(run.trace)
        return run


def state(name: str, arguments: tuple[object, ...]) -> dict[str, Any] | None:
    """Call a plug-in's own constraint. None if it refuses its arguments."""
    try:
        return _plugins.constraints[name](*arguments)
    except ValueError:
        return None
    except Exception as error:
        raise blame_plugin(error) or InputError(f"{name}: {error}") from None
