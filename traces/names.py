"""The modeller's terms for the variables and constraints of a FlatZinc, to show to a person."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from .literals import NAME_PATTERN

ABSENT: Final = "<>"
_INTRODUCED: Final = re.compile(r"(?<!\w)X_INTRODUCED_([0-9]+)_(?!\w)")
_COMPARISON: Final = re.compile(rf"(?<![-\w.])({NAME_PATTERN}?)(==|!=|>=|<=|=)([0-9]{{1,9}})\b")


def is_introduced(name: str) -> bool:
    """Whether MiniZinc has made the name up."""
    return _INTRODUCED.match(name) is not None


class Origin(NamedTuple):
    """Where something comes from in a MiniZinc model. Each part is None if it is not known.

    Attributes:
        name: The name that the modeller gave the item, as in `constraint :: "name"`.
        file: The file of the item.
        line: The line on which its expression starts.
        text: The innermost expression of that file that it comes from, with the values of the
            loop variables.
    """

    name: str | None = None
    file: str | None = None
    line: int | None = None
    text: str | None = None

    def __str__(self) -> str:
        name = self.name and f'"{self.name}"'
        place = self.file and f"{self.file}:{self.line}"
        return ": ".join(filter(None, [", ".join(filter(None, [name, place])), self.text]))

    def to_json(self) -> dict[str, object]:
        return {key: part for key, part in self._asdict().items() if part is not None}


@dataclass(frozen=True)
class Names:
    """What a MiniZinc model calls the things that a report mentions.

    Attributes:
        variables: The model's name for a variable that MiniZinc has renamed.
        values: For a variable whose values have names, those by number: an enum's members, and `<>`
            for absent.
        auxiliaries: What a variable stands for that has no name in the model. It is shown as `aux7`
            where the FlatZinc has `X_INTRODUCED_7_`.
        constraints: Where each constraint comes from, by its id.
    """

    variables: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    auxiliaries: Mapping[str, Origin] = field(default_factory=dict)
    constraints: Mapping[str, Origin] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.variables or self.values or self.auxiliaries or self.constraints)

    def value(self, variable: str, value: int) -> int | str:
        return self.values.get(variable, {}).get(value, value)

    def named(self, values: Mapping[str, int]) -> dict[str, int | str]:
        """A solution in the model's terms, without the variables that have no name there."""
        kept = [x for x in values if x in self.variables or not is_introduced(x)] or values
        return {self.shown(x): self.value(x, values[x]) for x in kept}

    def shown(self, text: str) -> str:
        """A name, a literal or a sentence, in the model's terms."""
        text = _COMPARISON.sub(self._compared, text) if self.values else text
        return _INTRODUCED.sub(lambda m: self.variables.get(m[0]) or f"aux{m[1]}", text)

    def _compared(self, match: re.Match[str]) -> str:
        variable, op, number = match.groups()
        value = self.value(variable, int(number))
        return match[0] if value == ABSENT and op in (">=", "<=") else f"{variable}{op}{value}"

    def unnamed_in(self, text: str) -> list[str]:
        """The variables in a text that are shown as `aux7`."""
        found = dict.fromkeys(match[0] for match in _INTRODUCED.finditer(text))
        return [name for name in found if name not in self.variables]

    def to_json(self) -> dict[str, object]:
        return {
            "variables": dict(self.variables),
            "values": {name: dict(values) for name, values in self.values.items()},
            "auxiliaries": {name: at.to_json() for name, at in self.auxiliaries.items()},
            "constraints": {name: at.to_json() for name, at in self.constraints.items()},
        }


NO_NAMES: Final = Names()
