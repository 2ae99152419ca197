"""What the names of a FlatZinc file stand for, and the domains of its variables."""

from collections.abc import Iterator
from typing import Final, NamedTuple, cast

from ...traces.errors import InputError, quote
from ...traces.records import Operand, Var
from ..sizes import require_room
from .syntax import Access, Call, Declaration, IntSet, SetOf, Value

_WIDEST: Final = 10**12  # for `var int`: as far as our solver reaches
_MAX_LISTED: Final = 1_000_000  # values of one domain with gaps
_MAX_LISTED_IN_ALL: Final = 4_000_000
_ALWAYS_LISTED: Final = 1_000  # values for each range of such a domain
_DOMAINS: Final = {"int": IntSet(((-_WIDEST, _WIDEST),)), "bool": IntSet(((0, 1),))}
_WANTED: Final = {
    "x": "an integer or an integer variable",
    "d": "an integer or an integer variable",
    "b": "a Boolean",
    "n": "an integer",
    "c": "true or false",
    "s": "a set of integers",
}


class Scalar(NamedTuple):
    operand: Operand
    is_boolean: bool


Meaning = Scalar | IntSet | list["Meaning"] | None


def _common(one: IntSet, other: IntSet) -> IntSet:
    ours, theirs = list(one.ranges), list(other.ranges)
    common = []
    while ours and theirs:
        lo, hi = max(ours[-1][0], theirs[-1][0]), min(ours[-1][1], theirs[-1][1])
        common += [(lo, hi)] if lo <= hi else []
        (ours if ours[-1][0] == lo else theirs).pop()
    return IntSet(tuple(common[::-1]))


class Scope:
    """A variable that is set to another is only a second name for it."""

    def __init__(self) -> None:
        self.names: dict[str, Meaning] = {"false": Scalar(0, True), "true": Scalar(1, True)}
        self.unbounded: dict[str, None] = {}
        self._domains: dict[str, IntSet] = {}
        self._lines: dict[str, int] = {}
        self._booleans: set[str] = set()

    def declare(self, item: Declaration) -> None:
        if item.name in self.names:
            raise InputError(f"{quote(item.name)} is defined twice")
        if item.is_variable and (item.domain == "float" or isinstance(item.domain, SetOf)):
            kind = "float" if item.domain == "float" else "set"
            raise InputError(f"{quote(item.name)} is a {kind} variable, which is unsupported")
        if not item.is_variable and not item.values:
            raise InputError(f"{quote(item.name)} has no value, so this is not FlatZinc")
        if item.domain == "float":
            self.names[item.name] = None
        elif item.indices is not None:
            self.names[item.name] = self._array(item)
        else:
            given = [self.meaning(value) for value in item.values]
            self.names[item.name] = (
                self._variable(item, item.name, given)
                if item.is_variable
                else self._parameter(item, item.name, given[0])
            )

    def _array(self, item: Declaration) -> list[Meaning]:
        if not isinstance(item.indices, IntSet) or any(lo != 1 for lo, _ in item.indices.ranges):
            raise InputError(f"the array {quote(item.name)} must be indexed by 1..N")
        size = item.indices.ranges[0][1] if item.indices.ranges else 0
        if not item.values:
            require_room(len(self._domains) + size, 0)
            return [self._variable(item, f"{item.name}[{k + 1}]", []) for k in range(size)]
        members = self.meaning(item.values[0])
        if not isinstance(members, list) or len(members) != size:
            raise InputError(f"{quote(item.name)} must be an array of {size} items")
        declare = self._member if item.is_variable else self._parameter
        return [declare(item, f"{item.name}[{k}]", x) for k, x in enumerate(members, 1)]

    def _parameter(self, item: Declaration, name: str, meaning: Meaning) -> Meaning:
        """Its value must be of the type and in the domain that it is declared with."""
        domain = item.domain.members if isinstance(item.domain, SetOf) else item.domain
        if domain == "float" or isinstance(domain, Call):
            return None
        letter = "s" if isinstance(item.domain, SetOf) else "c" if domain == "bool" else "n"
        value = self._single(letter, meaning, f"'{name[:60]}'")
        if isinstance(domain, IntSet):
            values = value if isinstance(value, IntSet) else self.domain_of(cast(int, value))
            if _common(values, domain) != values:
                raise InputError(f"the value of {quote(name)} is outside its declared domain")
        return meaning

    def _member(self, item: Declaration, name: str, member: Meaning) -> Meaning:
        """A constant gets a variable only where the array's domain, which it lacks, must show."""
        if isinstance(member, Scalar) and isinstance(value := member.operand, int):
            ranges = item.domain.ranges if isinstance(item.domain, IntSet) else [(value, value)]
            if any(lo <= value <= hi for lo, hi in ranges):
                return self._scalar(member, item.domain == "bool", quote(name))
        return self._variable(item, name, [member])

    def _variable(self, item: Declaration, name: str, given: list[Meaning]) -> Scalar:
        is_boolean = item.domain == "bool"
        operand = self._scalar(given[0], is_boolean, quote(name)).operand if given else name
        if isinstance(operand, int) or not given:
            first = item.domain if isinstance(item.domain, IntSet) else _DOMAINS[str(item.domain)]
            self._domains[name] = self.domain_of(operand) if given else first
            self._lines[name], operand = item.line, name
            self._booleans.update([name] if is_boolean else [])
            self.unbounded.update({name: None} if item.domain == "int" and not given else {})
        if isinstance(item.domain, IntSet) and given:
            self.narrow(operand, item.domain)
        return Scalar(operand, is_boolean)

    def fixed_variable(self, value: int, line: int) -> str:
        """A new one, under a name that FlatZinc cannot have."""
        name = "objective.value"
        self._domains[name], self._lines[name] = self.domain_of(value), line
        return name

    def domain_of(self, operand: Operand) -> IntSet:
        return self._domains[operand] if isinstance(operand, str) else IntSet(((operand, operand),))

    def is_fixed(self, name: str) -> bool:
        ranges = self._domains[name].ranges
        return len(ranges) == 1 and ranges[0][0] == ranges[0][1]

    def narrow(self, name: str, allowed: IntSet) -> None:
        if name in self.unbounded:
            del self.unbounded[name]
            self._domains[name] = allowed
            return
        self._domains[name] = _common(self._domains[name], allowed)

    def fill_wide_gaps(self) -> Iterator[tuple[str, IntSet, int]]:
        """A domain with gaps is declared by a list of its values. Where that would be too long,
        only its bounds stay. Yields each such variable, with its true domain and its line."""
        room = _MAX_LISTED_IN_ALL
        for name, domain in self._domains.items():
            size = sum(hi - lo + 1 for lo, hi in domain.ranges) if domain.ranges[1:] else 0
            if size <= max(min(room, _MAX_LISTED), _ALWAYS_LISTED * len(domain.ranges)):
                room -= size
            else:
                self._domains[name] = IntSet(((domain.ranges[0][0], domain.ranges[-1][1]),))
                yield name, domain, self._lines[name]

    def variables(self) -> Iterator[tuple[Var, int]]:
        """Each with its line."""
        for name, (ranges,) in self._domains.items():
            if name in self._booleans and ranges == ((0, 1),):
                var = Var(name, boolean=True)
            elif len(ranges) == 1:
                var = Var(name, *ranges[0])
            else:
                var = Var(name, values=tuple(v for lo, hi in ranges for v in range(lo, hi + 1)))
            yield var, self._lines[name]

    def meaning(self, value: Value) -> Meaning:
        if isinstance(value, int):
            return Scalar(value, False)
        if isinstance(value, str):
            if value not in self.names:
                raise InputError(f"{quote(value)} is not declared before this point")
            return self.names[value]
        if isinstance(value, list):
            return [None if isinstance(item, list) else self.meaning(item) for item in value]
        if isinstance(value, Access):
            array, place = self.meaning(value.array), value.position
            if not (isinstance(array, list) and isinstance(place, int) and 0 < place <= len(array)):
                raise InputError(f"{quote(value.array)} has no item {place}")
            return array[place - 1]
        return value if isinstance(value, IntSet) else None

    def argument(self, letter: str, value: Value, what: str) -> object:
        """What a builtin gets for one letter of its signature."""
        meaning = self.meaning(value)
        if letter.islower():
            return self._single(letter, meaning, what)
        if not isinstance(meaning, list):
            raise InputError(f"{what} must be an array")
        return [self._single(letter.lower(), item, f"each item of {what}") for item in meaning]

    def _single(self, letter: str, meaning: Meaning, what: str) -> object:
        if letter == "s" and isinstance(meaning, IntSet):
            return meaning
        if letter != "s" and isinstance(meaning, Scalar):
            operand, is_boolean = meaning
            fits = is_boolean or letter not in "bc"
            if fits and (isinstance(operand, int) or letter not in "nc"):
                return (operand, self.domain_of(operand)) if letter == "d" else operand
        raise InputError(f"{what} must be {_WANTED[letter]}")

    def _scalar(self, meaning: Meaning, is_boolean: bool, what: str) -> Scalar:
        self._single("b" if is_boolean else "x", meaning, what)
        assert isinstance(meaning, Scalar)
        return meaning
