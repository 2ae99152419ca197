"""What a refused step left out: a constraint that it does not cite, or a declared domain."""

import time
from contextlib import suppress
from typing import Final

from ...traces import Model
from ..constraints import violation
from ..constraints.values import UndecidedError, Values
from ..kernel.terms import Terms
from ..tactics.query import Query, with_root

_MOST_TRIED: Final = 30
_SECONDS: Final = 2.0


class Missing:
    def __init__(self, model: Model, timeout: float) -> None:
        self._model = model
        self._timeout = min(timeout, _SECONDS)
        self._of: dict[str, list[str]] = {}
        for constraint in model.constraints.values():
            for name in constraint.names():
                self._of.setdefault(name, []).append(constraint.id)

    def constraint(self, query: Query, witness: Values) -> list[str] | None:
        """The id of one that would make the step true, among those that share most variables."""
        shared: dict[str, int] = {}
        for name in dict.fromkeys(x for literal in query.literals for x in literal.names):
            for other in self._of.get(name, ())[: 20 * _MOST_TRIED]:
                shared[other] = shared.get(other, 0) + 1
        deadline = time.monotonic() + _SECONDS
        for name in sorted(shared, key=lambda name: -shared[name])[:_MOST_TRIED]:
            constraint = self._model.constraints[name]
            with suppress(KeyError, UndecidedError):
                if violation(constraint, witness) is None:
                    continue
            booleans = {x for x in constraint.names() if self._model.variables[x].boolean}
            more = Query(
                (*query.constraints, constraint), query.literals, query.booleans | booleans
            )
            if time.monotonic() < deadline and more.decide(self._timeout).valid:
                return [name]
        return None

    def domains(self, query: Query) -> list[str]:
        """For a step that all its variables' domains make true: variables whose domains do."""
        needed, deadline = query.names(), time.monotonic() + _SECONDS
        terms = Terms({x: self._model.variables[x] for x in needed})
        named = {x for literal in query.literals for x in literal.names}
        for dropped in [set(needed) - named, *({x} for x in needed)]:
            fewer = [x for x in needed if x not in dropped]
            in_time = fewer != needed and time.monotonic() < deadline
            if in_time and with_root(query, fewer, terms, 0).decide(self._timeout).valid:
                needed = fewer
        return needed
