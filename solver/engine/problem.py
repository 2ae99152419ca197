"""A problem in the engine's own terms, as the constraints build it up."""

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from ...traces.errors import InputError
from ...traces.literals import Literal
from ...traces.records import Operand
from .arcs import Arcs
from .domains import Domains
from .guide import Guide
from .ints import Ints
from .lines import Lines
from .lits import (
    FALSE,
    MAX_DIFFERENCE,
    MAX_VALUE,
    MAX_VARIABLES,
    TRUE,
    Lit,
    View,
    at_most,
    bound_of,
    negate,
    view_of,
)
from .propagator import Causes, Propagator
from .pulse import Pulse
from .terms import Term
from .trail import Trail

# The bounds of a difference at the start. They lie beyond all its literals, so no reason uses them.
_UNBOUNDED: Final = MAX_DIFFERENCE + 2
_ARITHMETIC: Final = 0
_MAX_CONSTANT: Final = 10**18


def _never() -> bool:
    return False


class Choice:
    """A literal `x - y <= most` that every solution must settle; y may be the constant 0.

    Without a solution to follow, it is tried as true if x - y, at the middle of their domains, is
    at most half of `pivot`.
    """

    def __init__(self, lit: Lit, x: View, y: View, pivot: i64) -> None:
        self.lit: Final = lit
        self.x: Final = x
        self.y: Final = y
        self.pivot: Final = pivot


class Problem:
    """The difference of two variables is a variable too, which only its edge literals bound."""

    def __init__(self, factorise: str) -> None:
        self.trail: Final = Trail()
        self.causes: Final = Causes(self.trail, factorise)
        self.domains: Final = Domains(self.causes)
        self.arcs: Final = Arcs()
        self.views: Final[dict[str, int]] = {}
        self.terms: Final[dict[int, str]] = {0: "0"}  # how the trace spells each even view
        self.clauses: Final[list[tuple[list[int], bytes]]] = []
        self.choices: Final[list[Choice]] = []
        self.to_fix: Final[set[int]] = set()  # variables that must have one value in a solution
        self.starts: Final[set[int]] = set()  # views of the tasks' start times
        self.watched_views: Final = Ints()
        self.watchers: Final = Ints()
        self.watch_tags: Final = Ints()
        self.reversible: Final[list[Propagator]] = []
        self.finishers: Final[list[Callable[[], None]]] = []  # run once all constraints are posted
        self.guide = Guide()
        self.pulse = Pulse(_never, 0)  # the search's, once there is one
        self.has_empty_domain = False
        self.objective: View = 0  # the view to minimise; the constant if there is none
        self._differences: Final[dict[tuple[int, int], int]] = {}
        self._chosen: Final[set[int]] = set()

    def add_variable(self, name: str, lb: i64, ub: i64) -> View:
        view = self.views[name] = self._add_term(name, lb, ub)
        return view

    def _add_term(self, term: str, lb: i64, ub: i64) -> View:
        self.require_room(1)
        view = self.trail.add_variable(lb, ub)
        self.terms[view] = term
        return view

    def require_room(self, variables: int) -> None:
        if len(self.trail.bounds) // 2 - 1 + variables > MAX_VARIABLES:
            raise InputError(
                f"the solver takes at most {MAX_VARIABLES:,} variables, "
                "counting one for each pair of tasks on a machine, and for each == or != literal"
            )

    def term(self, operand: Operand, wide: bool = False) -> Term:
        """A `wide` constant is one that no literal will be made of."""
        if isinstance(operand, str):
            return Term(self.trail, self.views[operand], 0)
        if abs(operand) > (_MAX_CONSTANT if wide else MAX_VALUE):
            most = "10^18" if wide else "10^12"
            raise InputError(f"it has a constant past {most}, the most that the solver takes")
        return Term(self.trail, 0, operand)

    def no_more(self, x: Term, most: int) -> Lit:
        """A literal for a clause: unlike `x.at_most`, it is one that the search will settle."""
        if x.view == 0:
            return TRUE if most >= int(x.value) else FALSE
        return self.choice(x.view, 0, most)

    def no_less(self, x: Term, least: int) -> Lit:
        return self.no_more(x.negated(), -least)

    def differs(self, x: Term, value: int) -> Lit:
        if x.view == 0:
            return FALSE if value == int(x.value) else TRUE
        return negate(self.equals(x.view, value))

    def keep_among(self, x: Term, ranges: list[tuple[int, int]], cited: bytes) -> None:
        """The ranges are in order, and no two touch."""
        self.add_clause([self.no_less(x, ranges[0][0])] if ranges else [], cited)
        for index, (_, below) in enumerate(ranges):
            sides: list[int] = [self.no_more(x, below)]
            if index + 1 < len(ranges):
                above = ranges[index + 1][0]
                one = above == below + 2
                sides = [self.differs(x, below + 1)] if one else [*sides, self.no_less(x, above)]
            self.add_clause(sides, cited)

    def watch(self, x: Term, propagator: Propagator, holes: bool = False) -> None:
        """Run a propagator whenever a bound moves, and have the variable fixed in a solution."""
        if x.view:
            self.wake_on(x.view, propagator)
            self.wake_on(x.view ^ 1, propagator)
            self.to_fix.add(x.view >> 1)
            if holes:
                self.domains.of(x.view).listeners.append(propagator)

    def difference(self, x: View, y: View) -> View:
        """The view x - y, of two different variables."""
        if x > y:
            return self.difference(y, x) ^ 1
        view = self._differences.get((x, y))
        if view is None:
            term = f"{self.terms[x]}-{self.terms[y]}"
            view = self._differences[x, y] = self._add_term(term, -_UNBOUNDED, _UNBOUNDED)
        return view

    def choice(self, x: View, y: View, most: int) -> Lit:
        """The literal `x - y <= most`; y may be the constant.

        Past the solver's range it is TRUE, or a weaker literal that is just as false.
        """
        if most >= MAX_DIFFERENCE:
            return TRUE
        view = self.difference(x, y) if y else x
        lit = at_most(view, max(most, -MAX_DIFFERENCE - 1))
        if lit not in self._chosen:
            self._chosen.update((lit, negate(lit)))
            self.choices.append(Choice(lit, x, y, 2 * bound_of(lit) + 1))
            if y:
                self.arcs.add(lit, x, y, bound_of(lit), _ARITHMETIC)
                self.arcs.add(negate(lit), y, x, -bound_of(lit) - 1, _ARITHMETIC)
        return lit

    def add_pair(self, x: View, x_lasts: i64, y: View, y_lasts: i64, owner: i64) -> None:
        """One edge literal for two tasks: x ends before y starts, or else the reverse (Eq. 2)."""
        lit = at_most(self.difference(x, y), -x_lasts)
        self.choices.append(Choice(lit, x, y, y_lasts - x_lasts))
        self.arcs.add(lit, x, y, -x_lasts, _ARITHMETIC)
        self.arcs.add(negate(lit), y, x, -y_lasts, owner)

    def equals(self, x: View, value: int) -> Lit:
        """The literal `x == value`. Past the solver's range it is a bound that is just as false."""
        if abs(value) > MAX_VALUE:
            return self.choice(x if value < 0 else x ^ 1, 0, -MAX_VALUE - 1)
        self.require_room(1)
        differs = self.domains.of(x).differs(value)
        if differs not in self._chosen:
            self._chosen.add(differs)
            self.choices.append(Choice(differs, view_of(differs), 0, 1))
        return negate(differs)

    def lit(self, literal: Literal) -> Lit:
        """A literal of the model."""
        x, value = self.views[literal.x], literal.value
        y = 0 if literal.y is None else self.views[literal.y]
        if literal.op == "<=":
            return self.choice(x, y, value)
        if literal.op == ">=":
            return self.choice(y, x, -value) if y else self.choice(x ^ 1, 0, -value)
        if literal.op == "==":
            return self.equals(x, value)
        return TRUE if abs(value) > MAX_VALUE else negate(self.equals(x, value))

    def lines(self, sink: Callable[[bytes], None]) -> Lines:
        return Lines(self.terms, self.domains.owners, self.domains.values, sink)

    def add_clause(self, lits: list[int], cited: bytes) -> None:
        if TRUE not in lits:
            weakest = {view_of(lit): lit for lit in sorted(lits) if lit != FALSE}
            self.clauses.append((list(weakest.values()), cited))

    def wake_on(self, view: View, propagator: Propagator, tag: i64 = -1) -> None:
        """Run a propagator whenever this view's upper bound falls. It is told a tag from 0 up."""
        self.watch_tags.push(tag)
        self.watched_views.push(view)
        self.watchers.push(propagator.cause)
