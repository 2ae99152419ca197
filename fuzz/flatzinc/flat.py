"""FlatZinc that is easy to edit: single variables, and constraints with no named arrays."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Final, Literal, NamedTuple

from ...console.user_code import functions_in, read_plugin
from ...models.flatzinc.model import FlatModel
from ...models.flatzinc.own_builtins import OwnBuiltins
from ...models.flatzinc.reader import model_of_items
from ...models.flatzinc.syntax import Call, ConstraintItem, Declaration, IntSet, Item, Solve, Value

TRUTH: Final = ("false", "true")
_LISTED: Final = re.compile(r"(int|bool)_search")


class Variable(NamedTuple):
    """A solver prints those that are `shown`. It need not branch on those that are `introduced`."""

    domain: IntSet | Literal["bool", "int"]
    shown: bool = True
    introduced: bool = False

    def size(self) -> float:
        if isinstance(self.domain, str):
            return 2 if self.domain == "bool" else float("inf")
        return sum(hi - lo + 1 for lo, hi in self.domain.ranges)

    def constant(self, value: int) -> Value:
        return TRUTH[value] if self.domain == "bool" and value in (0, 1) else value


class Posted(NamedTuple):
    """A `constraint` item."""

    builtin: str
    arguments: tuple[Value, ...]
    annotations: tuple[Value, ...] = ()

    def names(self) -> list[str]:
        """Its variables, repeats included."""
        return [x for x in leaves(self.arguments) if isinstance(x, str) and x not in TRUTH]

    def defined(self) -> list[Value]:
        calls = [note for note in self.annotations if isinstance(note, Call)]
        return [x for call in calls if call.name == "defines_var" for x in call.arguments]


@dataclass(frozen=True)
class Flat:
    """`search` has the annotations of the solve item; `predicates`, each builtin's declaration;
    and `own`, the Python files that say what the solver's own builtins mean."""

    variables: dict[str, Variable]
    constraints: tuple[Posted, ...] = ()
    goal: str = "satisfy"
    objective: str | None = None
    search: tuple[Value, ...] = ()
    predicates: dict[str, str] = field(default_factory=dict)
    own: tuple[str, ...] = ()

    def shown(self) -> list[str]:
        return [name for name, variable in self.variables.items() if variable.shown]

    def model(self) -> FlatModel:
        """What it means. Raises InputError."""
        items: list[Item] = [
            Declaration(0, None, True, x.domain, name, ["output_var"] * x.shown, [])
            for name, x in self.variables.items()
        ]
        items += [ConstraintItem(0, c.builtin, list(c.arguments)) for c in self.constraints]
        return model_of_items(
            [*items, Solve(0, self.goal, self.objective, [])], own_builtins(self.own)
        )

    def with_domains(self, domains: Mapping[str, IntSet]) -> "Flat":
        changed = {x: self.variables[x]._replace(domain=domain) for x, domain in domains.items()}
        return replace(self, variables=self.variables | changed)

    def keeping(self, kept: Iterable[int]) -> "Flat":
        """Only the constraints at these places. What the others defined must now be searched."""
        places = set(kept)
        loose = {x for k, c in enumerate(self.constraints) if k not in places for x in c.names()}
        constraints = tuple(c for k, c in enumerate(self.constraints) if k in places)
        loose -= {x for c in constraints for x in c.defined() if isinstance(x, str)}
        variables = {
            name: x._replace(introduced=False) if name in loose else x
            for name, x in self.variables.items()
        }
        return replace(self, variables=variables, constraints=constraints)

    def with_constants(self, values: Mapping[str, int]) -> "Flat":
        """The objective stays a variable. A constraint that is left with no variable goes."""
        put = {x: self.variables[x].constant(v) for x, v in values.items() if x != self.objective}
        constraints = [renamed(c, put) for c in self.constraints]
        return replace(
            self,
            variables={name: x for name, x in self.variables.items() if name not in put},
            constraints=tuple(c for c in constraints if c.names()),
            search=tuple(_without(self.search, set(put))),
        )

    def tidied(self) -> "Flat":
        """Without the variables that no constraint has."""
        used = {x for c in self.constraints for x in c.names()} | {self.objective}
        unused = self.variables.keys() - used
        return self.with_constants(dict.fromkeys(unused, 0))


def own_builtins(paths: tuple[str, ...]) -> OwnBuiltins:
    versions = [(path, read_plugin(path)) for path in paths]
    return {name: f for version in versions for name, f in _functions(*version).items()}


@lru_cache(maxsize=16)
def _functions(path: str, _source: bytes) -> OwnBuiltins:
    return functions_in(path)


def leaves(values: Iterable[Value]) -> Iterator[Value]:
    for value in values:
        if isinstance(value, list | Call):
            yield from leaves(value if isinstance(value, list) else value.arguments)
        else:
            yield value


def substituted(value: Value, put: Mapping[str, Value]) -> Value:
    if isinstance(value, list):
        return [substituted(item, put) for item in value]
    if isinstance(value, Call):
        return Call(value.name, [substituted(item, put) for item in value.arguments])
    return put.get(value, value) if isinstance(value, str) else value


def renamed(c: Posted, put: Mapping[str, Value]) -> Posted:
    """An annotation goes if a constant would stand in it."""
    notes = [substituted(note, put) for note in c.annotations]
    kept = [
        new
        for old, new in zip(c.annotations, notes, strict=True)
        if old == new or all(isinstance(x, str) and x not in TRUTH for x in leaves([new]))
    ]
    return Posted(c.builtin, tuple(substituted(x, put) for x in c.arguments), tuple(kept))


def _without(search: Iterable[Value], gone: set[str]) -> Iterator[Value]:
    for note in search:
        match note:
            case Call("seq_search", [list(parts)]):
                left = list(_without(parts, gone))
                yield from [Call("seq_search", [left])] if left[1:] else left
            case Call(name, [list(names), *rest]) if _LISTED.fullmatch(name):
                left = [x for x in names if x not in gone]
                yield from [Call(name, [left, *rest])] if left else []
            case _ if gone.isdisjoint(leaves([note])):
                yield note
