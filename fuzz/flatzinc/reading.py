"""From the text of a FlatZinc file to a form that can be edited."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ...models.flatzinc.from_json import json_items
from ...models.flatzinc.reader import read_flatzinc
from ...models.flatzinc.scope import Meaning, Scalar, Scope
from ...models.flatzinc.syntax import (
    Access,
    Call,
    ConstraintItem,
    Declaration,
    IntSet,
    Item,
    Real,
    Value,
    parse_items,
)
from ...models.source_text import bare
from ...traces import InputError
from .flat import TRUTH, Flat, Posted, Variable, leaves, own_builtins

_PREDICATE = re.compile(r"\bpredicate\s+(\w+)\s*\([^;]*;")


def read_flat(text: str, source: str, own: tuple[str, ...] = ()) -> Flat:
    """Text or JSON. It refuses what the checker does. Annotations with strings are left out."""
    read_flatzinc(text, source, own_builtins(own))
    return replace(trusted_flat(text), own=own)


def trusted_flat(text: str) -> Flat:
    """For a text that MiniZinc has just written."""
    if text.lstrip().startswith("{"):
        return _Reading().flat(json_items(text), {})
    text = bare(text)
    predicates = {found[1]: " ".join(found[0].split()) for found in _PREDICATE.finditer(text)}
    return _Reading().flat(parse_items(text, annotated=True), predicates)


class _Reading:
    def __init__(self) -> None:
        self._scope = Scope()
        self._shown: set[Value] = set()
        self._introduced: set[str] = set()
        self._booleans: set[Value] = set()

    def flat(self, items: Iterable[Item], predicates: dict[str, str]) -> Flat:
        constraints = []
        for item in items:
            if isinstance(item, Declaration):
                self._declare(item)
            elif isinstance(item, ConstraintItem):
                arguments = tuple(map(self._value, item.arguments))
                constraints.append(Posted(item.name, arguments, self._notes(item.annotations)))
            else:
                goal = None if item.objective is None else self._value(item.objective)
                variables, fixed = self._variables(goal)
                if isinstance(goal, int):
                    variables["objective_"] = Variable(IntSet(((goal, goal),)))
                name = "objective_" if isinstance(goal, int) else goal and str(goal)
                constraints += fixed
                search = self._notes(item.annotations)
                return Flat(variables, (*constraints,), item.goal, name or None, search, predicates)
        raise InputError("the FlatZinc has no solve item")

    def _declare(self, item: Declaration) -> None:
        self._scope.declare(item)
        members = set(leaves([self._value(item.name)]))
        notes = {x.name if isinstance(x, Call) else str(x) for x in item.annotations}
        self._shown |= members if notes & {"output_var", "output_array"} else set()
        self._booleans |= members if item.domain == "bool" else set()
        self._introduced |= {item.name} if "var_is_introduced" in notes else set()

    def _variables(self, objective: Value) -> tuple[dict[str, Variable], list[Posted]]:
        """A Boolean has no domain of its own, so one that was given a value gets a constraint."""
        variables, fixed = {}, []
        for var, _ in self._scope.variables():
            name, ranges = _plain(var.name), tuple(var.ranges())
            shown = name in self._shown or name == objective
            variable = Variable(IntSet(ranges), shown, name in self._introduced)
            if name in self._booleans:
                variable = variable._replace(domain="bool")
                clause: list[Value] = [[], [name]] if ranges == ((0, 0),) else [[name], []]
                fixed += [] if var.boolean else [Posted("bool_clause", tuple(clause))]
            elif var.name in self._scope.unbounded:
                variable = variable._replace(domain="int")
            variables[name] = variable
        return variables, fixed

    def _notes(self, notes: Iterable[Value]) -> tuple[Value, ...]:
        values = [self._value(note) for note in notes]
        return tuple(
            x for x in values if all(isinstance(y, int | str | IntSet | Real) for y in leaves([x]))
        )

    def _value(self, value: Value) -> Value:
        if isinstance(value, list):
            return [self._value(item) for item in value]
        if isinstance(value, Call):
            return Call(value.name, [self._value(item) for item in value.arguments])
        if isinstance(value, Access) or (isinstance(value, str) and value in self._scope.names):
            return _meant(self._scope.meaning(value))
        return value


def _meant(meaning: Meaning) -> Value:
    if isinstance(meaning, list):
        return [_meant(item) for item in meaning]
    if not isinstance(meaning, Scalar):
        return meaning
    operand, is_boolean = meaning
    if isinstance(operand, str):
        return _plain(operand)
    return TRUTH[operand] if is_boolean else operand


def _plain(name: str) -> str:
    """A member of an array that was declared with no value has no name of its own."""
    return name.replace("[", "__").replace("]", "_")
