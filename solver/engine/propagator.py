"""What the engine asks of a constraint: to filter now, and to explain later."""

from typing import Final

from mypy_extensions import i64

from .factors import Factor, Factors
from .ints import Ints
from .lines import Lines
from .lits import FALSE, Lit, at_most, view_of
from .trail import Trail


class UntrueReasonError(Exception):
    """A fault in a propagator or in an explanation strategy."""


class Step:
    """One propagation to explain.

    The propagator fills `reason` with literals that were true before position `before` and that
    imply `lit`, which is FALSE for a conflict. The search needs only `need`, which may be weaker;
    a propagator that makes use of that calls `weaken`. `factors` are a part of the reason.
    """

    def __init__(self) -> None:
        self.cause: i64 = 0
        self.why: i64 = 0
        self.before: i64 = 0
        self.lit: Lit = FALSE
        self.need: Lit = FALSE
        self.weakened = False
        self.reason: Final = Ints()
        self.factors: Final[list[Factor]] = []

    def weaken(self) -> Lit:
        self.weakened = self.need != self.lit
        self.lit = self.need
        return self.need


class Inequality:
    """If the `conditions` are true, the constraints `by` keep a weighted sum of views at most
    `rhs`. The coefficients are positive, and each view is of a variable of its own.
    """

    def __init__(
        self, coefs: dict[int, int], rhs: int, conditions: list[int], by: list[str]
    ) -> None:
        self.coefs: Final = coefs
        self.rhs = rhs
        self.conditions: Final = conditions
        self.by: Final = by


class Propagator:
    def __init__(self, causes: "Causes") -> None:
        self.trail: Final = causes.trail
        self.cause: Final[i64] = len(causes.propagators)
        causes.propagators.append(self)
        self.queued = False
        self.dear = False  # whether it waits until all the cheap ones have nothing left to do
        self.eager = False  # whether it builds its reasons at once
        self.self_evident = False  # whether its steps stay on one variable, and so go unwritten

    def propagate(self) -> bool:
        """Filter, and return False on a conflict. What it sets may wake it again."""
        raise NotImplementedError

    def notice(self, tag: i64) -> None:
        """A view that it watches under this tag has changed."""

    def undo(self) -> None:
        """The trail has gone back. Only those in `Problem.reversible` are told."""

    def explain(self, step: Step) -> None:
        raise NotImplementedError

    def inequality(self, why: i64) -> Inequality | None:
        """The one by which it moved a bound, if it was linear. Its conditions are true now."""
        return None

    def cite(self, why: i64, lines: Lines) -> None:
        """Write the `by` and `rule` of a step."""
        raise NotImplementedError

    def set(self, lit: Lit, why: i64) -> bool:
        return self.trail.set(lit, self.cause, why)


class Causes:
    """Every propagator, by the number under which it stands on the trail."""

    def __init__(self, trail: Trail, factorise: str) -> None:
        self.trail: Final = trail
        self.factors: Final = Factors(trail, factorise)
        self._lazy_arcs: i64 = 0
        self.propagators: Final[list[Propagator]] = []

    def explain_entry(self, position: i64, need: Lit, step: Step) -> None:
        """Explain a literal that the entry at this position made true."""
        trail = self.trail
        step.cause, step.why, step.before = trail.causes[position], trail.whys[position], position
        self._explain(trail.lits[position], need, step)

    def explain_for_analysis(self, position: i64, need: Lit, step: Step) -> None:
        self.explain_entry(position, need, step)
        self._count_arcs(step)

    def arcs(self) -> i64:
        """Of the implication graph as far as it was built, which writing a trace does not count."""
        return self.factors.arcs + self._lazy_arcs

    def _count_arcs(self, step: Step) -> None:
        if not self.propagators[step.cause].eager:
            self._lazy_arcs += step.reason.size
            for factor in step.factors:
                self._lazy_arcs += 1
                self.factors.count(factor)

    def explain_failure(self, step: Step) -> None:
        """Explain the failed propagation, of which only so much is needed as to be false."""
        trail = self.trail
        step.cause, step.why, step.before = trail.failed_cause, trail.failed_why, trail.size
        view = view_of(trail.failed_lit)
        self._explain(trail.failed_lit, at_most(view, trail.lb(view) - 1), step)
        self._count_arcs(step)

    def position_in_reason(self, lit: Lit, step: Step) -> i64:
        """Where a literal of a step's reason became true. Analysis cannot use a false one."""
        if self.trail.is_true(lit):
            position = self.trail.position_of(lit)
            if position < step.before:
                return position
        raise UntrueReasonError("a propagator gave a reason that was not true when it propagated")

    def _explain(self, lit: Lit, need: Lit, step: Step) -> None:
        step.lit = lit
        step.need = max(lit, need)  # a need beyond the literal is met by the holes next to it
        step.weakened = False
        step.reason.size = 0
        if step.factors:
            step.factors.clear()
        self.propagators[step.cause].explain(step)
