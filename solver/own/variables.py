"""The variables and literals that a user's code works with. docs/propagators.md is the guide."""

from operator import index
from typing import NoReturn, Protocol, SupportsIndex


class Domains(Protocol):
    """As in the engine, view 2k is a variable and 2k+1 its negation, and variable 0 is 0."""

    def most(self, view: int) -> int: ...

    def has(self, view: int, value: int) -> bool:
        """For an even view."""

    def after(self, view: int, value: int) -> int:
        """For an even view, the next value above one that is below its greatest."""

    def name(self, view: int) -> str:
        """For an even view."""


class Literal:
    """What comparing a `Variable` with an integer gives. `~literal` is its negation."""

    __slots__ = ("_domains", "op", "origin", "value", "view")

    def __init__(
        self, domains: Domains, view: int, op: str, value: int, origin: tuple[int, int] = (1, 0)
    ) -> None:
        """`op` is <=, or on an even view == or !=. The user's variable is a·view + b for the
        `origin` (a, b)."""
        self._domains, self.view, self.op, self.value, self.origin = (
            domains,
            view,
            op,
            value,
            origin,
        )

    def is_true(self) -> bool:
        domains, view = self._domains, self.view
        if self.op == "<=":
            return domains.most(view) <= self.value
        if self.op == "==":
            return domains.most(view) == self.value == -domains.most(view ^ 1)
        return not domains.has(view, self.value)

    def is_false(self) -> bool:
        return (~self).is_true()

    def __invert__(self) -> "Literal":
        if self.op == "<=":
            scale, shift = self.origin
            return Literal(self._domains, self.view ^ 1, "<=", -self.value - 1, (-scale, shift))
        return Literal(self._domains, self.view, "==" if self.op == "!=" else "!=", self.value)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"the literal {self} is neither true nor false in Python: compare a bound, as in "
            "x.lb >= 5, or call .is_true(); and write a <= x <= b as two literals"
        )

    def __repr__(self) -> str:
        if self.view < 2:
            return "true" if self.is_true() else "false"
        name = self._domains.name(self.view & ~1)
        return f"{name}>={-self.value}" if self.view & 1 else f"{name}{self.op}{self.value}"


class Variable:
    """An integer variable, or a constant in its place. `x + 3` and `-x` are variables too."""

    __slots__ = ("_domains", "_offset", "_view")

    def __init__(self, domains: Domains, view: int, offset: int = 0) -> None:
        self._domains, self._view, self._offset = domains, view, offset

    @property
    def lb(self) -> int:
        return self._offset - self._domains.most(self._view ^ 1)

    @property
    def ub(self) -> int:
        return self._offset + self._domains.most(self._view)

    @property
    def is_fixed(self) -> bool:
        return self.lb == self.ub

    def values(self) -> list[int]:
        """Those that are left, in order."""
        domains, view = self._domains, self._view & ~1
        found, most = [-domains.most(view ^ 1)], domains.most(view)
        while found[-1] < most:
            found.append(domains.after(view, found[-1]))
        if self._view & 1:
            return [self._offset - value for value in reversed(found)]
        return [self._offset + value for value in found]

    def __contains__(self, value: int) -> bool:
        return not (self != value).is_true()

    def __add__(self, amount: int) -> "Variable":
        return Variable(self._domains, self._view, self._offset + _integer(amount))

    __radd__ = __add__

    def __sub__(self, amount: int) -> "Variable":
        return self + -_integer(amount)

    def __rsub__(self, amount: int) -> "Variable":
        return -self + amount

    def __mul__(self, _: object) -> NoReturn:
        raise TypeError("a variable cannot be multiplied; divide the bound, as in x <= b // 2")

    __rmul__ = __mul__

    def __neg__(self) -> "Variable":
        return Variable(self._domains, self._view ^ 1, -self._offset)

    def __le__(self, bound: int) -> Literal:
        value = _integer(bound) - self._offset
        return Literal(self._domains, self._view, "<=", value, (1, self._offset))

    def __ge__(self, bound: int) -> Literal:
        value = self._offset - _integer(bound)
        return Literal(self._domains, self._view ^ 1, "<=", value, (-1, self._offset))

    def __lt__(self, bound: int) -> Literal:
        return self <= _integer(bound) - 1

    def __gt__(self, bound: int) -> Literal:
        return self >= _integer(bound) + 1

    def __eq__(self, value: int) -> Literal:  # type: ignore[override]
        own = _integer(value) - self._offset
        return Literal(self._domains, self._view & ~1, "==", -own if self._view & 1 else own)

    def __ne__(self, value: int) -> Literal:  # type: ignore[override]
        return ~(self == value)

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError(f"the variable {self} is neither true nor false; use its .lb or .ub")

    def __repr__(self) -> str:
        if self._view < 2:
            return str(self._offset)
        name = "-" * (self._view & 1) + self._domains.name(self._view & ~1)
        return f"<{name}{f'{self._offset:+}' if self._offset else ''} in {self.lb}..{self.ub}>"


def _integer(number: object) -> int:
    if type(number) is int:
        return number
    if isinstance(number, SupportsIndex):
        return index(number)
    if isinstance(number, Variable):
        raise TypeError(
            "a variable goes only with an integer, and this is another variable: use its .lb or "
            ".ub, list its field in fixed=[...], or tell two variables apart with `is`"
        )
    raise TypeError(f"a variable goes only with an integer, not with {number!r}")
