"""The cases of one round. Standard builtins are drawn directly. A global is stated in MiniZinc and
compiled with the solver's own library, so that it arrives only as the solver's users can send it.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import count, cycle
from random import Random
from typing import Final, Literal

from hypothesis import given, seed

from ...console.minizinc_program import has_minizinc
from ...traces import InputError, Model
from ...traces.constraints import TYPES
from ...traces.records import Constraint, Var
from ..case import FlatCase
from ..strategies import constraints as types
from ..strategies.choice import LEAST_MAX_VALUE
from ..strategies.drawing import quiet_settings
from ..strategies.focused import around_one
from ..transforms import Motion
from . import variations
from .calls import Signatures, builtins_of
from .flat import Flat
from .ingredients import ingredients
from .library import Library
from .truth import UnknownError, any_solution
from .variations import Anchor

# Compiling takes as long as several runs of a solver, so each model gives many cases.
_CASES_IF_WHOLE, _CASES_IF_DECOMPOSED, _CASES_OF_BUILTINS = 30, 12, 16
_FORMS: Final = (*["{}"] * 6, "r <-> ({})", "r -> ({})")
_MOST_FAILURES: Final = 60  # in a row, of MiniZinc
_NOT_IN_MINIZINC: Final = ("smt", "reified")


@dataclass(frozen=True)
class Plan:
    """`choices` has the ways to give each flag that is varied. With a `log`, most cases end at
    their first solution, for only until then is every explanation true of the model alone."""

    library: Library
    choices: tuple[tuple[str, ...], ...]
    seeds: tuple[Flat, ...]
    evidence: Literal["log", "proof"] | None
    refused: Collection[str] = ()  # builtins and search choices that the solver does not take


class Drawing:
    """What cannot be made into a case is counted in `set_aside`. Every other turn goes to the next
    of the `constraints`, and `kind` is the one that the last case tests."""

    def __init__(
        self,
        plan: Plan,
        constraints: Sequence[str],
        max_value: int,
        random: Random,
        set_aside: Counter[str],
    ) -> None:
        self._plan, self._max_value, self._random = plan, max_value, random
        self._set_aside = set_aside
        self._builtins = {kind: builtins_of(kind, plan.library) for kind in constraints}
        self._turns, self.kind = cycle(constraints), ""
        self._all = {x: s for own in self._builtins.values() for x, s in own.items()}
        self._side = self._builtins.get("linear", {}) | self._builtins.get("clause", {})
        self._compiles = has_minizinc()

    def cases(self) -> Iterator[FlatCase]:
        """Without end, unless nothing can be made."""
        random, failures = self._random, 0
        weights = [1 + len(own) // 3 for own in self._builtins.values()]
        for turn in count():
            drawn = random.choices([*self._builtins], weights) if turn % 2 else [next(self._turns)]
            failures += 1
            try:
                for flat, kind in self._of_type(drawn[0]):
                    case, self.kind = FlatCase(flat, self._flags()), kind
                    if flat.variables and not self._is_refused(case):
                        failures = 0
                        yield case
            except (InputError, UnknownError) as error:
                self._set_aside[_why(error, "the model" if self._plan.seeds else drawn[0])] += 1
            if failures >= _MOST_FAILURES:
                return

    def _of_type(self, kind: str) -> Iterator[tuple[Flat, str]]:
        """Each with the type, if something of it is left in the case."""
        random, own = self._random, self._builtins[kind]
        if self._plan.seeds:
            part = variations.part_of(random.choice(self._plan.seeds), random)
            yield from ((flat, "") for flat in self._varied(part))
        elif own and not self._taken(own):
            return
        elif own and (not self._compiles or kind == "smt" or random.random() < 0.9):
            for flat in (self._of_builtins(kind) for _ in range(_CASES_OF_BUILTINS)):
                yield flat, kind * any(c.builtin in own for c in flat.constraints)
        else:
            for flat in self._varied(self._compiled(kind)):
                yield flat, kind * bool(flat.constraints)

    def _is_refused(self, case: FlatCase) -> bool:
        refused = self._plan.refused  # mostly empty, and then the case need not be taken apart
        return bool(refused) and any(x in refused for x in ingredients(case))

    def _taken(self, builtins: Signatures) -> Signatures:
        return {name: s for name, s in builtins.items() if name not in self._plan.refused}

    def _flags(self) -> tuple[str, ...]:
        chosen = [self._random.choice(["", *ways]) for ways in self._plan.choices]
        return tuple(filter(None, chosen))

    def _of_builtins(self, kind: str) -> Flat:
        random = self._random
        flat, anchor = variations.fresh_variables(random, self._max_value)
        counts = random.choice((1, 1, 2, 3)), random.choice((0, 0, 1, 2, 5))
        for builtins, number in zip((self._builtins[kind], self._all), counts, strict=True):
            flat = variations.with_calls(flat, anchor, self._taken(builtins), number, random)
        return self._finished(flat.tidied(), anchor)

    def _compiled(self, kind: str) -> Flat:
        random, form = self._random, self._random.choice(_FORMS)
        if kind in _NOT_IN_MINIZINC:
            kind = random.choice([x for x in TYPES if x not in _NOT_IN_MINIZINC])
            form = random.choice(_FORMS[-2:])
        model, far = _one_drawn(kind, random), self._max_value - LEAST_MAX_VALUE
        shift = random.choice((0, 0, 0, -1, -2, -4, -8, far, -far))
        model = Motion.of(model, shift).apply(model)
        lines = [f"var {_domain(var)}: {var.name};" for var in model.variables.values()]
        lines += ["var bool: r;"] * (form != "{}")
        lines += [f"constraint {form.format(_stated(c))};" for c in model.constraints.values()]
        return self._plan.library.flatten_text("\n".join([*lines, "solve satisfy;"]))

    def _varied(self, base: Flat) -> Iterator[Flat]:
        random, anchor = self._random, any_solution(base, self._random)
        if anchor is None:
            yield from [] if self._plan.seeds else [variations.with_search(base, random)]
            return
        whole = any(c.builtin in self._plan.library.declared for c in base.constraints)
        cases = _CASES_IF_WHOLE if whole else _CASES_IF_DECOMPOSED
        for _ in range(cases if base.constraints else 0):
            side = random.choice((0, 0, 1, 2, 4))
            yield self._finished(
                variations.with_calls(base, anchor, self._taken(self._side), side, random), anchor
            )

    def _finished(self, flat: Flat, anchor: Anchor) -> Flat:
        random = self._random
        weights = {None: (2, 1, 0), "log": (1, 1, 3), "proof": (1, 3, 0)}[self._plan.evidence]
        (mode,) = random.choices(("all", "best", "first"), weights)
        if mode == "all" and sum(c.builtin.endswith("_imp") for c in flat.constraints) > 5:
            mode = "best"  # each of them would double what some solvers print
        flat = variations.narrowed(flat, anchor, random, listed=mode == "all")
        if mode == "best":
            flat = variations.with_objective(flat, self._taken(self._all), random)
        if random.random() < 0.3:
            order = random.sample(flat.constraints, len(flat.constraints))
            flat = replace(flat, constraints=tuple(order))
        flat = variations.with_search(flat, random)
        return variations.up_to_a_solution(flat) if mode == "first" else flat


def _one_drawn(kind: str, random: Random) -> Model:
    """Hypothesis always starts with the simplest."""
    drawn: list[Model] = []

    @quiet_settings(2)
    @seed(random.getrandbits(64))
    @given(around_one(kind))
    def collect(model: Model) -> None:
        drawn.append(model)

    collect()
    return drawn[-1]


def _stated(c: Constraint) -> str:
    module = import_module(f"{types.__name__}.{c.type}")
    return str(getattr(module, "as_modelled", module.in_minizinc)(c))


def _domain(var: Var) -> str:
    return " union ".join(f"{lo}..{hi}" for lo, hi in var.ranges()) or "1..0"


def _why(error: Exception, what: str) -> str:
    cause = error.cause if isinstance(error, InputError) else str(error)
    if cause.startswith("MiniZinc") and "reified" in cause.lower():
        return "MiniZinc had no reified form of a global"
    if cause.startswith("MiniZinc"):
        said = re.split(r"[/']|\. ", cause.rpartition("Error: ")[2])[0]
        return f"MiniZinc did not compile {what}: {said[:80].strip()}"
    advice = "; --builtins can say what it means" * ("--builtins" in cause)
    return f"lcgcheck cannot judge it: {cause.partition(';')[0][:80]}{advice}"
