"""From the text of a FlatZinc file to its model.

The k-th `constraint` item becomes the constraint `ck`, and `ck.2`, `ck.3`, ... if it needs more.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import prod
from typing import Final, NamedTuple

from msgspec.structs import replace

from ...traces import records
from ...traces.errors import InputError, counted, quote
from ...traces.records import Constraint, Linear, Objective
from ..minizinc.predicates import (
    Pattern,
    PatternError,
    Predicates,
    expand,
    file_for,
    pattern_of,
    shipped_predicates,
)
from ..refusals import read_as
from ..sizes import require_room
from ..source_text import bare, line_at
from .annotations import Annotations
from .builtins import BUILTINS, find_builtin, member
from .from_json import json_items
from .lowering import lowered
from .model import FlatModel, Output, SpelledOut, places_of
from .own_builtins import OwnBuiltins, own_constraints
from .scope import Scalar, Scope
from .syntax import Call, ConstraintItem, Declaration, IntSet, Item, Solve, Value, parse_items

# Other annotations only advise a solver, but these say what is to be optimised.
_GOAL: Final = re.compile(r"goal_hierarchy|\w*(min|max|sat)_goal")
_COUNTED: Final = re.compile(
    r";\s*+(?:(constraint)\b|var\b[^;=]*+(?:(?=;)|=\s*+(?:[-+0-9]|true\b|false\b))"
    r"|array\s*+\[\s*+1\s*+\.\.\s*+([0-9]{1,18})\s*+\]\s*+of\s++var\b[^;=]*+(?=;))"
)


def read_flatzinc(text: str, source: str, own: OwnBuiltins) -> FlatModel:
    """As text or as JSON."""
    is_json = text.lstrip().startswith("{")
    reader = _Reader(own, shipped_predicates)
    text = text if is_json else bare(text)
    with read_as("JSON FlatZinc" if is_json else "FlatZinc"):
        _require_size("" if is_json else text)
        for item in json_items(text) if is_json else parse_items(text):
            try:
                reader.take(item)
            except InputError as error:
                raise error.at(source, item.line or None) from None
    if reader.solve is None:
        line = text.rstrip().count("\n") + 1
        raise InputError("the FlatZinc has no solve item, so it may be cut off", source, line)
    with read_as("JSON FlatZinc" if is_json else "FlatZinc"):
        reader.expand_predicates(source)
    if is_json:  # text lists every value of a domain with gaps, so its size is the limit
        reader.fill_wide_gaps()
    return reader.model(source)


def model_of_items(items: Iterable[Item], own: OwnBuiltins) -> FlatModel:
    reader = _Reader(own, dict)
    for item in items:
        reader.take(item)
    reader.expand_predicates("FlatZinc")
    return reader.model("FlatZinc")


def _require_size(text: str) -> None:
    """Counting takes a twentieth of the time that parsing does."""
    variables = constraints = 0
    for match in _COUNTED.finditer(";" + text):
        if match[1]:
            constraints += 1
        else:
            variables += int(match[2] or 1)
        try:
            require_room(variables, constraints)
        except InputError as error:
            raise error.at(None, line_at(text, match.end() - 1)) from None


def _shape(name: str, sets: list[Value], size: int) -> list[tuple[int, int]]:
    shape = [(*s.ranges, (1, 0))[0] for s in sets if isinstance(s, IntSet) and not s.ranges[1:]]
    if not 0 < len(shape) == len(sets) or prod(hi - lo + 1 for lo, hi in shape) != size:
        cause = f"must be ranges that cover its {counted(size, 'item')}"
        raise InputError(f"the index sets in the output_array of {quote(name)} {cause}")
    return shape


_Others = Sequence[tuple[records.Var | Objective, int]]  # each with its line


class _Item(NamedTuple):
    """It keeps its `arguments` only if it is a whole that can be spelled out."""

    builtin: str
    line: int
    constraints: list[Constraint]
    arguments: list[object] | None = None

    def refusal(self, cause: str, source: str) -> InputError:
        return InputError(f"{self.builtin}: {cause}", source, self.line or None)

    def spelled_out(self) -> "_Item":
        formula = None if self.arguments is None else BUILTINS[self.builtin].formula
        if formula is None:
            return self
        return _Item(self.builtin, self.line, list(lowered(formula(*self.arguments or ()))))


class _Reader:
    def __init__(self, own: OwnBuiltins, shipped: Callable[[], Mapping[str, Predicates]]) -> None:
        self._own = own
        self._shipped = shipped
        self._unexpanded: dict[int, tuple[Pattern, list[str]]] = {}  # by their place in `_items`
        self.solve: Solve | None = None
        self._scope = Scope()
        self._items: list[_Item] = []
        self._gaps: dict[str, int] = {}  # for a variable, the place in `_items` of its domain
        self._count = 0  # of constraints
        self._objective: list[tuple[Objective, int]] = []
        self._outputs: list[Output] = []
        self._annotations = Annotations()

    def take(self, item: Item) -> None:
        if self.solve is not None:
            raise InputError("nothing may follow the solve item")
        if isinstance(item, Declaration):
            self._scope.declare(item)
            self._outputs += self._outputs_of(item)
        elif isinstance(item, ConstraintItem):
            self._items.append(self._item(item))
            self._count += len(self._items[-1].constraints) or 1
            require_room(0, self._count)
        else:
            self.solve = item
            self._set_objective(item)
            for annotation in item.annotations:
                self._annotations.take(annotation, self._scope)

    def _item(self, item: ConstraintItem) -> _Item:
        function = self._own.get(item.name)
        if function is not None and not isinstance(function, Predicates):
            meanings = [self._scope.meaning(value) for value in item.arguments]
            try:
                return _Item(item.name, item.line, own_constraints(function, meanings))
            except InputError as error:
                raise error if error.file else InputError(f"{item.name}: {error.cause}") from None
        if function is not None or find_builtin(item.name, len(item.arguments)) is None:
            found = file_for(item.name, self._own) or file_for(item.name, self._shipped())
            if found is not None:
                self._unexpanded[len(self._items)] = pattern_of(item, *found, self._scope)
                return _Item(item.name, item.line, [])
        return self._known_item(item)

    def expand_predicates(self, source: str) -> None:
        """State the calls of builtins that MiniZinc predicates define, all at once."""
        try:
            expansions = expand([pattern for pattern, _ in self._unexpanded.values()])
        except PatternError as error:
            place = next(k for k, (x, _) in self._unexpanded.items() if x == error.pattern)
            raise self._items[place].refusal(error.cause, source) from None
        for place, (pattern, variables) in self._unexpanded.items():
            whole = self._items[place]
            try:
                for part in expansions[pattern].items(pattern, variables, f"c{place + 1}"):
                    if isinstance(part, Declaration):
                        self._scope.declare(part._replace(line=whole.line))
                    elif isinstance(part, ConstraintItem):
                        whole.constraints.extend(self._known_item(part).constraints)
                self._count += len(whole.constraints)
                require_room(0, self._count)
            except InputError as error:
                raise whole.refusal(f"in its predicate, {error.cause}", source) from None

    def fill_wide_gaps(self) -> None:
        for name, domain, line in self._scope.fill_wide_gaps():
            self._gaps[name] = len(self._items)
            self._items.append(_Item("set_in", line, list(lowered(member(name, domain)))))

    def _known_item(self, item: ConstraintItem) -> _Item:
        builtin = find_builtin(item.name, len(item.arguments))
        if builtin is None:
            advice = "say what it means in a MiniZinc or Python file, and give that to --builtins"
            raise InputError(f"the builtin {quote(item.name)} is not supported; {advice}")
        if len(item.arguments) != len(builtin.signature):
            count = counted(len(builtin.signature), "argument")
            raise InputError(f"{item.name} takes {count}, not {len(item.arguments)}")
        arguments = [
            self._scope.argument(letter, value, f"argument {place} of {item.name}")
            for place, (letter, value) in enumerate(
                zip(builtin.signature, item.arguments, strict=True), 1
            )
        ]
        match item.name, arguments:
            case "set_in", [str(name), IntSet() as allowed] if not self._scope.is_fixed(name):
                self._scope.narrow(name, allowed)  # solvers take it for a declaration
        try:
            if builtin.record is not None:
                return _Item(item.name, item.line, [builtin.record(*arguments)])
            if builtin.whole is not None:
                return _Item(item.name, item.line, [builtin.whole(*arguments)], arguments)
            assert builtin.formula is not None
            return _Item(item.name, item.line, list(lowered(builtin.formula(*arguments))))
        except InputError as error:
            raise InputError(f"{item.name}: {error.cause}") from None

    def _set_objective(self, item: Solve) -> None:
        for annotation in item.annotations:
            if isinstance(annotation, Call) and _GOAL.fullmatch(annotation.name):
                raise InputError(f"the annotation {quote(annotation.name)} is not supported")
        if item.goal == "satisfy":
            if item.objective is not None:
                raise InputError("satisfy takes no objective")
            return
        goal = self._scope.argument("x", item.objective, "the objective")
        name = self._scope.fixed_variable(goal, item.line) if isinstance(goal, int) else str(goal)
        self._objective.append(
            (Objective("min" if item.goal == "minimize" else "max", name), item.line)
        )

    def _outputs_of(self, item: Declaration) -> Iterator[Output]:
        meaning = self._scope.names[item.name]
        members = meaning if isinstance(meaning, list) else [meaning]
        operands = [member.operand for member in members if isinstance(member, Scalar)]
        is_array = isinstance(meaning, list) and len(operands) == len(members)
        for annotation in item.annotations:
            match annotation:
                case "output_var" if isinstance(meaning, Scalar):
                    yield Output(item.name, operands, item.domain == "bool", None)
                case Call("output_array", [list(sets)]) if is_array:
                    shape = _shape(item.name, sets, len(operands))
                    yield Output(item.name, operands, item.domain == "bool", shape)
                case "output_var" | "output_array" | Call("output_var" | "output_array"):
                    raise InputError(
                        f"{quote(item.name)} cannot be printed so: an integer or a Boolean takes "
                        "output_var, and an array of them output_array([INDEX SETS])"
                    )

    def model(self, source: str) -> FlatModel:
        others: _Others = [*self._scope.variables(), *self._objective]
        model = _model_of(self._items, others, source)
        model.outputs, model.annotations = self._outputs, self._annotations
        model.gaps = {name: (model.items or [])[place] for name, place in self._gaps.items()}
        model.arrays_with_constants = {
            name
            for name, members in self._scope.names.items()
            if isinstance(members, list)
            and any(isinstance(x, Scalar) and isinstance(x.operand, int) for x in members)
        }
        model.second_names = {
            name: meaning.operand
            for name, meaning in self._scope.names.items()
            if isinstance(meaning, Scalar)
            and isinstance(meaning.operand, str)
            and meaning.operand != name
        }
        sizes = counted(len(model.variables), "variable"), counted(len(self._items), "constraint")
        model.description = "FlatZinc, {} and {}".format(*sizes)
        model.unbounded = unbounded = list(self._scope.unbounded)
        model.places = places_of(self._outputs)
        model.labels = {x: at for at, x in reversed(model.places.items()) if isinstance(x, str)}
        if unbounded:
            more = f" and {len(unbounded) - 1:,} more have" if unbounded[1:] else " has"
            model.assumption = f"{unbounded[0]}{more} no bounds, so a search keeps within ±10^12."
        types = {item.constraints[0].type for item in self._items if item.arguments is not None}
        return SpelledOut(model, types, _Speller(self._items, others, source)) if types else model


class _Speller:
    def __init__(self, items: list[_Item], others: _Others, source: str) -> None:
        self._parts = items, others, source
        self._made: FlatModel | None = None

    def __call__(self) -> FlatModel:
        items, others, source = self._parts
        self._made = self._made or _model_of((x.spelled_out() for x in items), others, source)
        return self._made


def _model_of(items: Iterable[_Item], others: _Others, source: str) -> FlatModel:
    declared: list[tuple[records.Declaration, int]] = [*others]
    groups, builtins = [], {}
    for number, item in enumerate(items, 1):
        ids = []
        for place, c in enumerate(item.constraints or [Linear("", (), (), "<=", 0)], 1):
            ids.append(f"c{number}" if place == 1 else f"c{number}.{place}")
            declared.append((replace(c, id=ids[-1]), item.line))
            builtins[ids[-1]] = item.builtin
        groups.append(tuple(ids))
    lines = (line or None for _, line in declared)
    model = FlatModel((d for d, _ in declared), source=source, lines=lines)
    model.items, model.builtins = groups, builtins
    model.source_map, model.solver_is_assumed = None, False
    return model
