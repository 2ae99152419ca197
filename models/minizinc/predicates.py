"""Builtins whose meaning is a MiniZinc predicate, which may use globals and variables of its own.

MiniZinc flattens each distinct call on variables of its own, which have the bounds of the call's
arguments. So what comes out says what that one call means, whatever else is in the model.
"""

import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Final, NamedTuple

from ...traces.errors import InputError, quote
from ...traces.limits import MAX_INSTANCE_BYTES
from ...traces.streams import read_text
from ..flatzinc.scope import Meaning, Scalar, Scope
from ..flatzinc.syntax import ConstraintItem, Declaration, IntSet, Item, Value, parse_items
from ..source_text import bare, line_at
from .driver import compilation_of, compiled
from .items import items_in
from .sources import with_absolute_includes

_PREDICATE: Final = re.compile(r"predicate\s+(\w+)\s*\([^=]*=")
_OF_A_MODEL: Final = re.compile(r"(?:constraint|solve|var|array\s*\[[^\]]*\]\s*of\s+var)\b")
_SHIPPED: Final = Path(__file__).parent / "builtins"
_MARKER: Final = "lcgcheck_arguments"  # a builtin that shows what became of a call's variables
_LINKS: Final = {"_reif": "<->", "_imp": "->"}


class Predicates(NamedTuple):
    """A file of them."""

    path: str
    text: str


def predicates_in(path: str) -> dict[str, Predicates]:
    """The names of those that have a body. Raises InputError."""
    content = bytearray()
    try:
        for chunk in read_text(path):
            content += chunk
            if len(content) > MAX_INSTANCE_BYTES:
                raise InputError(f"the file is larger than {MAX_INSTANCE_BYTES // 2**20} MiB")
    except InputError as error:
        raise error.at(path) from None
    file = Predicates(path, content.decode(errors="replace").replace("\x1a", ""))
    names = []
    for position, item in items_in(file.text):
        if _OF_A_MODEL.match(item):
            cause = "a file of builtins has variables and constraints only inside its predicates"
            raise InputError(cause, path, line_at(file.text, position))
        names += [match[1]] if (match := _PREDICATE.match(item)) else []
    if not names:
        raise InputError("it has no predicate with a body", path, 1)
    return dict.fromkeys(names, file)


@cache
def shipped_predicates() -> dict[str, Predicates]:
    paths = sorted(_SHIPPED.glob("*.mzn"))
    return {name: file for path in paths for name, file in predicates_in(str(path)).items()}


def file_for(builtin: str, known: Mapping[str, object]) -> tuple[Predicates, str] | None:
    """The file that defines it, and its name there: MiniZinc can reify a predicate itself."""
    for name in (builtin, *(builtin.removesuffix(suffix) for suffix in _LINKS)):
        if isinstance(file := known.get(name), Predicates):
            return file, name
    return None


class Pattern(NamedTuple):
    """A call in which the k-th different variable is written `{k}`, with the type of each."""

    file: Predicates
    call: str
    types: tuple[str, ...]


def pattern_of(
    item: ConstraintItem, file: Predicates, predicate: str, scope: Scope
) -> tuple[Pattern, list[str]]:
    """With the variables that stand in its places."""
    places: dict[str, int] = {}
    types: list[str] = []

    def written(meaning: Meaning) -> str:
        if isinstance(meaning, list):
            return f"[{', '.join(map(written, meaning))}]"
        if isinstance(meaning, IntSet):
            return " union ".join(f"({lo}..{hi})" for lo, hi in meaning.ranges) or "(1..0)"
        if meaning is None:
            raise InputError("it has an argument that is no integer, Boolean, set or array")
        if isinstance(meaning.operand, int):
            return (
                str(bool(meaning.operand)).lower() if meaning.is_boolean else str(meaning.operand)
            )
        if meaning.operand not in places:
            places[meaning.operand] = len(types)
            types.append(_type_of(meaning.operand, meaning.is_boolean, scope))
        return f"{{{places[meaning.operand]}}}"

    arguments = [written(scope.meaning(value)) for value in item.arguments]
    link = _LINKS.get(item.name.removeprefix(predicate))
    guard = f"{arguments.pop()} {link} " if link and arguments else ""
    return Pattern(file, f"{guard}{predicate}({', '.join(arguments)})", tuple(types)), [*places]


def _type_of(name: str, is_boolean: bool, scope: Scope) -> str:
    ranges = scope.domain_of(name).ranges or ((0, 0),)
    if is_boolean or name in scope.unbounded:
        return "bool" if is_boolean else "int"
    return f"{ranges[0][0]}..{ranges[-1][1]}"


@dataclass
class Expansion:
    """What MiniZinc made of a pattern. `arguments` stand for its variables, if anything does."""

    scope: Scope
    arguments: list[Scalar] = field(default_factory=list)
    calls: list[tuple[str, list[Meaning]]] = field(default_factory=list)

    def items(self, pattern: Pattern, variables: Sequence[str], stem: str) -> Iterator[Item]:
        """For a call on these variables. Its own variables are named `stem.v1`, `stem.v2`, ..."""
        names: dict[str, str] = {}
        links = []
        for ours, theirs, kind in zip(variables, self.arguments, pattern.types, strict=False):
            if isinstance(theirs.operand, int) or theirs.operand in names:
                links.append(
                    ConstraintItem(0, "int_eq", [ours, _renamed(theirs, names.__getitem__)])
                )
                continue
            names[theirs.operand] = ours
            domain = self.scope.domain_of(theirs.operand)
            if not domain.ranges:
                links.append(ConstraintItem(0, "bool_clause", [[], []]))
            elif self._is_narrower(theirs.operand, kind):
                links.append(ConstraintItem(0, "set_in_reif", [ours, domain, "true"]))
        scalars = {x.operand: x for _, arguments in self.calls for x in _variables_in(arguments)}
        own = [(str(name), x) for name, x in scalars.items() if name not in names]
        for number, (name, scalar) in enumerate(own, 1):
            names[name] = f"{stem}.v{number}"
            kind = _type_of(name, scalar.is_boolean, self.scope)
            declared = kind if kind in ("bool", "int") else self.scope.domain_of(name)
            yield Declaration(0, None, True, declared, names[name], [], [])
            if kind == "bool" and self._is_narrower(name, kind):
                domain = self.scope.domain_of(name)
                links.append(ConstraintItem(0, "set_in_reif", [names[name], domain, "true"]))
        yield from links
        for builtin, arguments in self.calls:
            yield ConstraintItem(0, builtin, [_renamed(x, names.__getitem__) for x in arguments])

    def _is_narrower(self, name: str, kind: str) -> bool:
        """Whether MiniZinc has left the variable fewer values than this type has."""
        if kind == "int":
            return name not in self.scope.unbounded
        ranges = [f"{lo}..{hi}" for lo, hi in self.scope.domain_of(name).ranges]
        return ranges != ["0..1" if kind == "bool" else kind]


def _variables_in(meaning: Meaning) -> Iterator[Scalar]:
    if isinstance(meaning, list):
        yield from (scalar for part in meaning for scalar in _variables_in(part))
    elif isinstance(meaning, Scalar) and isinstance(meaning.operand, str):
        yield meaning


def _renamed(meaning: Meaning, name_of: Callable[[str], str]) -> Value:
    if isinstance(meaning, list):
        return [_renamed(part, name_of) for part in meaning]
    if not isinstance(meaning, Scalar):
        return meaning
    if isinstance(meaning.operand, str):
        return name_of(meaning.operand)
    return str(bool(meaning.operand)).lower() if meaning.is_boolean else meaning.operand


class PatternError(InputError):
    """MiniZinc refuses this pattern."""

    def __init__(self, cause: str, pattern: Pattern) -> None:
        super().__init__(cause)
        self.pattern = pattern


def expand(patterns: Sequence[Pattern]) -> dict[Pattern, Expansion]:
    by_file: dict[Predicates, list[Pattern]] = defaultdict(list)
    for pattern in dict.fromkeys(patterns):
        by_file[pattern.file].append(pattern)
    return {
        pattern: expansion
        for batch in by_file.values()
        for pattern, expansion in zip(batch, _expand_batch(batch), strict=True)
    }


def _expand_batch(patterns: list[Pattern]) -> list[Expansion]:
    """In one run of MiniZinc. If that fails, or the results cannot be told apart, by halves."""
    try:
        if (expansions := _separated(_flattened(patterns), patterns)) is not None:
            return expansions
    except InputError as error:
        if len(patterns) == 1:
            cause = f"its predicate in {quote(patterns[0].file.path, 200)} fails: {error.cause}"
            raise PatternError(cause, patterns[0]) from None
    middle = len(patterns) // 2
    return _expand_batch(patterns[:middle]) + _expand_batch(patterns[middle:])


def _flattened(patterns: list[Pattern]) -> Iterator[Item]:
    """The file's own text comes first, so that MiniZinc's errors give its lines.

    Its folder is not searched, since a solver's `fzn_` files there would redefine the globals.
    """
    file = patterns[0].file
    own = with_absolute_includes(file.text, file.path)
    lines = [
        f"predicate {_MARKER}(int: k, array[int] of var int: xs, array[int] of var bool: bs);",
        "output [];",
    ]
    for number, pattern in enumerate(patterns):
        names = [f"lcgcheck_{number}_{k}" for k in range(len(pattern.types))]
        typed = list(zip(pattern.types, names, strict=True))
        integers = ", ".join(name for kind, name in typed if kind != "bool")
        booleans = ", ".join(name for kind, name in typed if kind == "bool")
        lines += [f"var {kind}: {name};" for kind, name in typed]
        lines.append(f"constraint {pattern.call.format(*names)};")
        lines.append(f"constraint {_MARKER}({number}, [{integers}], [{booleans}]);")
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "lcgcheck_predicates.mzn"), Path(folder, "lcgcheck_calls.mzn")
        for path, text in zip(paths, (own, "\n".join(lines)), strict=True):
            path.write_text(text, encoding="utf-8")
        try:
            with compiled(compilation_of([*map(str, paths)], None)) as (fzn, _):
                return parse_items(bare(fzn.read_text(encoding="utf-8", errors="replace")))
        except InputError as error:
            cause = error.cause.replace(str(paths[0]), file.path)
            raise InputError(cause.replace(str(paths[1]), "the call")) from None


def _separated(items: Iterator[Item], patterns: list[Pattern]) -> list[Expansion] | None:
    """Each constraint goes to the pattern whose variables it is connected with. None if some
    constraint is connected with none, or with two."""
    scope = Scope()
    expansions = [Expansion(scope) for _ in patterns]
    calls: list[tuple[str, list[Meaning]]] = []
    marked = 0
    for item in items:
        if isinstance(item, Declaration):
            scope.declare(item)
        elif isinstance(item, ConstraintItem):
            arguments = [scope.meaning(value) for value in item.arguments]
            match item.name == _MARKER, arguments:
                case True, [Scalar(int(number)), list(integers), list(booleans)]:
                    kinds = {False: iter(integers), True: iter(booleans)}
                    found = [next(kinds[kind == "bool"]) for kind in patterns[number].types]
                    expansions[number].arguments = [x for x in found if isinstance(x, Scalar)]
                    marked += 1
                case _:
                    calls.append((item.name, arguments))
    if len(patterns) == 1:
        expansions[0].calls = calls
        return expansions
    owners = _owners(expansions, calls)
    if marked < len(patterns) or owners is None:
        return None
    for call, owner in zip(calls, owners, strict=True):
        expansions[owner].calls.append(call)
    return expansions


def _owners(
    expansions: list[Expansion], calls: list[tuple[str, list[Meaning]]]
) -> list[int] | None:
    """The number of each call's expansion, by a search from that one's arguments."""
    calls_on: dict[Scalar, list[int]] = defaultdict(list)
    for number, (_, arguments) in enumerate(calls):
        for variable in _variables_in(arguments):
            calls_on[variable].append(number)
    owners: dict[int, int] = {}
    reached: dict[Scalar, int] = {}
    for owner, expansion in enumerate(expansions):
        waiting = list(_variables_in([*expansion.arguments]))
        while waiting:
            variable = waiting.pop()
            if reached.setdefault(variable, owner) != owner:
                return None
            for number in calls_on.pop(variable, ()):
                if number not in owners:
                    owners[number] = owner
                    waiting += _variables_in(calls[number][1])
    return [owners[k] for k in range(len(calls))] if len(owners) == len(calls) else None
