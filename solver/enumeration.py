"""A wish for every solution of a model with no objective."""

from dataclasses import dataclass, field

from ..traces.records import Clause


@dataclass
class Enumeration:
    """No two solutions agree on all of `names`. The search sets `complete` if it finds them all."""

    names: list[str]
    complete: bool = False
    denials: list[Clause] = field(default_factory=list)  # kept only where a range is assumed

    def deny(self, values: dict[str, int]) -> None:
        self.denials.append(Clause("", tuple(f"{name}!={values[name]}" for name in self.names)))
