"""`check_propagator`: the direct test, as one call for a user's own test file."""

import io
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Final

import hypothesis
from hypothesis import strategies as st
from hypothesis.errors import FlakyFailure
from msgspec import structs
from rich.console import Console

from ...checker import check_trace
from ...checker.reports.terminal import print_failure
from ...solver.own.constraints import call_in
from ...solver.own.propagators import Propagator
from ...traces import Model
from ...traces.errors import counted
from ...traces.records import Constraint, Var
from ..case import Case, Failing
from ..shrinking.model_edits import reduce, weight
from ..strategies.drawing import FoundError, Stop, quiet_settings
from ..strategies.focused import around_one
from ..transforms import ends
from .strength import Strength
from .walk import STEPS, Mistake, Tally, first_mistake

_SHRINK_SECONDS: Final = 2.0  # for hypothesis, and as many again for editing the model
_BY_ITSELF: Final = (
    "The witness is outside these domains, but a step must follow from its reason alone."
)


@dataclass(frozen=True, kw_only=True)
class Report:
    """How many sets of `domains` a propagator that passed was given, and what it did on them."""

    domains: int
    prunings: int
    conflicts: int
    explanations: int  # different ones, each confirmed
    compared: int  # fixpoints that were held against `strength`
    seconds: float


def check_propagator(
    own: Propagator,
    *,
    examples: int = 200,
    seed: int = 0,
    strength: Strength | None = None,
    models: st.SearchStrategy[Model] | None = None,
) -> Report:
    """Call a `@propagator` on drawn domains, and have the checker confirm each of its steps.

    Raises AssertionError, with the smallest case, for a wrong explanation, a reason that is not
    true, a non-solution that is let through, or if it never prunes. An exception of its own is
    raised as it is. With `strength`, it must prune as much as that propagator does, or as "bounds"
    or "domain" consistency. Each of the `examples` is a constraint, drawn from `models` if those
    are given, on which some dozens of sets of domains are tried.
    """
    __tracebackhide__ = True
    if not isinstance(own, Propagator):
        raise TypeError("check_propagator takes a function with @propagator")
    if not (
        strength is None or isinstance(strength, Propagator) or strength in ("bounds", "domain")
    ):
        raise ValueError(f'strength is a propagator, "bounds" or "domain", not {strength!r}')
    if examples < 1:
        raise ValueError(f"examples must be 1 or more, not {examples}")
    started, hunt = time.monotonic(), _Hunt(own, strength)
    drawn = around_one(own.kind(), own.target) if models is None else models
    hunt.run(drawn, examples, seed)
    if (mistake := hunt.smallest) is not None:
        if mistake.error is not None:
            mistake.error.add_note(
                f"The smallest case on which it happens:\n{_shown(own, mistake.model)}"
            )
            raise mistake.error
        raise AssertionError(_told(own, mistake))
    tally = hunt.tally
    if not tally.domains:
        raise AssertionError(f"{own.label} was never called: no {own.wants()} was drawn")
    if not tally.prunings + tally.early_conflicts:
        tried = f"{tally.domains:,} sets of domains"
        raise AssertionError(f"{own.label} never pruned, on {tried}; models= can draw others")
    if strength is not None and not tally.compared:
        raise AssertionError(f"the strength of {own.label} could not be compared on any domains")
    counts = {name: n for name, n in vars(tally).items() if name != "early_conflicts"}
    return Report(**counts, seconds=round(time.monotonic() - started, 3))


class _Hunt:
    def __init__(self, own: Propagator, strength: Strength | None) -> None:
        self.tally = Tally()
        self.smallest: Mistake | None = None
        self._own, self._strength = own, strength
        self._deadline = float("inf")

    def run(self, models: st.SearchStrategy[Model], examples: int, seed: int) -> None:
        @quiet_settings(examples)
        @hypothesis.seed(seed)
        @hypothesis.given(models, st.integers(0, 2**16))
        def test(model: Model, walk: int) -> None:
            if time.monotonic() > self._deadline:
                raise Stop
            if self._attempt(Case(model=model), walk) is not None:
                self._deadline = min(self._deadline, time.monotonic() + _SHRINK_SECONDS)
                raise FoundError

        with suppress(Stop, FoundError, FlakyFailure):
            test()
        if self.smallest is not None:
            reduce(_failing(self.smallest), self._attempt, time.monotonic() + _SHRINK_SECONDS)

    def _attempt(self, case: Case, walk: int = 0) -> Failing | None:
        """Only the first cause that shows is followed."""
        mistake = first_mistake(self._own, case.model, walk, STEPS, self._strength, self.tally)
        known = self.smallest or mistake
        if mistake is None or known is None or mistake.cause != known.cause:
            return None
        self.smallest = min(known, mistake, key=lambda one: weight(Case(model=one.model)))
        return _failing(mistake)


def _failing(mistake: Mistake) -> Failing:
    return Failing(cause=mistake.cause, message=mistake.message, case=Case(model=mistake.model))


def _told(own: Propagator, mistake: Mistake) -> str:
    size = counted(len(mistake.model.variables), "variable")
    lines = [f"{mistake.cause}, on {size}", "", _shown(own, mistake.model), ""]
    failures = (
        check_trace(io.BytesIO(mistake.trace)).failures
        if mistake.cause.startswith("bad ex")
        else []
    )
    if not failures:
        return "\n".join([*lines, f"  {mistake.message}"])
    console = Console(file=io.StringIO(), width=90, markup=False, emoji=False, highlight=False)
    step = failures[0].explanation and replace(failures[0].explanation, undeclared=())
    alone = replace(failures[0], explanation=step, within_domains=None, claim_rests_on_it=None)
    with console.capture() as captured:
        print_failure(console, alone, f"The step, from {mistake.place}:")
    hint = ["", _BY_ITSELF] if failures[0].within_domains else []
    return "\n".join([*lines, captured.get().rstrip(), *hint])


def _shown(own: Propagator, model: Model) -> str:
    constraints = "  ".join(_call_of(own, record) for record in model.constraints.values())
    domains = "  ".join(map(_domain_of, model.variables.values()))
    return f"  constraint  {constraints}\n  domains     {domains}"


def _call_of(own: Propagator, record: Constraint) -> str:
    kind = own.kind()
    name, fields = record.type, {k: v for k, v in structs.asdict(record).items() if k != "id"}
    if not isinstance(kind, str):
        name, fields = kind.name, call_in(record, kind) or {}
    return f"{name}({', '.join(f'{key}={_plain(value)}' for key, value in fields.items())})"


def _plain(value: object) -> str:
    return f"[{','.join(map(_plain, value))}]" if isinstance(value, list | tuple) else str(value)


def _domain_of(var: Var) -> str:
    parts = [str(lo) if lo == hi else f"{lo}..{hi}" for lo, hi in var.ranges()]
    text = ",".join(parts)
    return f"{var.name}={text}" if ends(var)[0] == ends(var)[1] else f"{var.name} in {{{text}}}"
