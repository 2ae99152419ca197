"""How a user's propagator prunes and fails, whether in the solver or in a test."""

import sys
from collections.abc import Callable, Iterable
from typing import NamedTuple, NoReturn, Union

from ..engine.propagator import UntrueReasonError
from .variables import Literal

Parts = Union[Literal, "Shared", Iterable["Parts"]]
Reason = Parts | Callable[[], Parts]


class Shared:
    """What `State.factor` returns. It stands in a reason for all its literals."""

    def __init__(self, literals: list[Literal]) -> None:
        self.literals = literals


class Why(NamedTuple):
    """A reason as it was given, and where in the user's code. A `lazy` one is empty so far."""

    conclusion: Literal | None
    literals: list[Literal]
    factors: list[Shared]
    lazy: Callable[[], Parts] | None
    place: tuple[str, int]


class UntrueLiteralError(UntrueReasonError):
    def __init__(self, literal: Literal, why: Why) -> None:
        did = "failed" if why.conclusion is None else f"pruned to {why.conclusion}"
        super().__init__(f"the reason has {literal}, which was not true when it {did}")
        self.place = why.place


class _Failed(BaseException):
    """Ends a propagator's function. No `except Exception` there may catch it."""


class State:
    """The second argument of a propagator.

    A reason is a list of literals that are true, in which lists and factors may stand too. Or it
    is a function with no argument that returns one, and is called only if the reason is needed.
    """

    def __init__(self) -> None:
        self._explaining: Why | None = None
        self._failed = False  # a bare `except` could swallow _Failed

    def prune(self, literal: Literal, reason: Reason) -> bool:
        """Make a literal true, and return whether it was not so yet.

        If it is false, that is a conflict, and the propagator's function ends here.
        """
        if not isinstance(literal, Literal):
            raise TypeError(_no_literal("what is pruned", literal))
        if literal.is_true():
            return False
        self._failed = self._failed or not self._conclude(self._why(literal, reason))
        if self._failed:
            raise _Failed
        return True

    def fail(self, reason: Reason) -> NoReturn:
        """Report a conflict. The propagator's function ends here."""
        self._failed = self._failed or not self._conclude(self._why(None, reason))
        raise _Failed

    def factor(self, literals: Parts) -> Shared:
        """Name some true literals once, for the many reasons of this call that share them."""
        own, factors = flattened(literals)
        shared = Shared([*own, *(x for factor in factors for x in factor.literals)])
        if self._explaining is None:
            self._share(shared)
        return shared

    def weaken(self) -> int:
        """In a lazy reason: the bound that the conflict needs, which is then all to explain."""
        literal = self._explaining and self._explaining.conclusion
        if literal is None or literal.op != "<=":
            raise ValueError("weaken() works only inside the lazy reason of a bound")
        scale, shift = literal.origin
        return scale * self._need(literal) + shift

    def _why(self, conclusion: Literal | None, reason: Reason) -> Why:
        if self._explaining is not None:
            raise ValueError("a lazy reason cannot prune or fail")
        caller = sys._getframe(2)
        place = caller.f_code.co_filename, caller.f_lineno
        if callable(reason):
            return Why(conclusion, [], [], reason, place)
        why = Why(conclusion, *flattened(reason), None, place)
        _require_true(why)
        return why

    def _filled(self, why: Why) -> Why:
        """Call a lazy reason. The domains must be as they were when it was given."""
        if why.lazy is None:
            return why
        self._explaining = why
        try:
            why = Why(why.conclusion, *flattened(why.lazy()), None, why.place)
        finally:
            self._explaining = None
        _require_true(why)
        return why

    def _run(self, function: Callable[..., object], arguments: object) -> bool:
        """False on a conflict."""
        self._failed = False
        try:
            returned = function(arguments, self)
        except _Failed:
            return False
        if returned is not None:
            raise TypeError(
                f"{function.__name__} returned {returned!r}, but a propagator returns nothing: "
                "it calls state.prune and state.fail"
            )
        return not self._failed

    def _conclude(self, why: Why) -> bool:
        raise NotImplementedError

    def _share(self, shared: Shared) -> None:
        pass

    def _need(self, literal: Literal) -> int:
        raise NotImplementedError


def _require_true(why: Why) -> None:
    for literals in (why.literals, *(factor.literals for factor in why.factors)):
        for literal in literals:
            if not literal.is_true():
                raise UntrueLiteralError(literal, why)


def flattened(parts: object) -> tuple[list[Literal], list[Shared]]:
    literals, factors = [], []
    waiting = [iter([parts])]
    while waiting:
        for part in waiting[-1]:
            if isinstance(part, Literal):
                literals.append(part)
            elif isinstance(part, Shared):
                factors.append(part)
            elif isinstance(part, Iterable) and not isinstance(part, str):
                waiting.append(iter(part))
                break
            else:
                raise TypeError(_no_literal("each part of a reason", part))
        else:
            waiting.pop()
    return literals, factors


def _no_literal(what: str, found: object) -> str:
    hint = ": compare the variable itself, not its bound" if isinstance(found, bool) else ""
    return f"{what} must be a literal, such as x >= 5, and not {found!r}{hint}"
