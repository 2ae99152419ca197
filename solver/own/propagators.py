"""A user's propagator, and the constraints to which it applies."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Final

from msgspec import structs

from ...models.collected import COLLECTED
from ...traces.constraints import TYPES, record_type
from ...traces.constraints.base import operand_fields
from ...traces.errors import InputError, quote
from ...traces.literals import parse_literal
from ...traces.records import Constraint, Operand
from .constraints import Signature, Stating, call_in, each, signature_of
from .state import State
from .variables import Literal, Variable

LABEL: Final = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]*")
_LITERAL_FIELDS: Final = ("lits", "lit", "guard")


class Arguments(SimpleNamespace):
    """A constraint's fields, by their names in docs/constraints.md, with `Variable`s in them."""

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        raise AttributeError(f"the constraint has no {name}; it has {', '.join(vars(self))}")


Function = Callable[[Arguments, State], None]


class _UnfitError(Exception):
    pass


@dataclass(frozen=True)
class Propagator:
    """What `@propagator` makes of a function. Calling it calls the function."""

    function: Function
    target: str | Stating
    label: str
    fixed: frozenset[str]
    replaces: bool
    partial: bool

    def __call__(self, c: Arguments, state: State) -> None:
        self.function(c, state)

    def kind(self) -> str | Signature:
        return signature_of(self.target) or str(self.target)

    def arguments(
        self, record: Constraint, variable: Callable[[Operand], Variable]
    ) -> Arguments | None:
        """None if it does not apply to this constraint."""
        kind = self.kind()
        try:
            if isinstance(kind, str):
                return _of_record(record, self.fixed, variable) if record.type == kind else None
            call = call_in(record, kind)
            operands = [name for name, its_kind in kind.kinds if "str" in its_kind]
            return None if call is None else _of_fields(call, operands, self.fixed, variable)
        except _UnfitError:
            return None

    def applies_to(self, record: Constraint) -> bool:
        nowhere: Any = None
        return self.arguments(record, lambda _: Variable(nowhere, 0)) is not None

    def wants(self) -> str:
        """For a message."""
        kind = self.kind()
        integers = f" with integers for {', '.join(sorted(self.fixed))}" if self.fixed else ""
        return f"{kind if isinstance(kind, str) else kind.name} constraint{integers}"


def propagator(
    constraint: str | Stating,
    *,
    label: str | None = None,
    fixed: Collection[str] = (),
    replaces: bool = False,
    partial: bool = False,
) -> Callable[[Function], Propagator]:
    """Make `function(c, state)` a propagator for a type of constraint, or for a `@constraint`.

    Its steps carry the `label`, by default the function's name. It gets the `fixed` fields as plain
    integers, and leaves alone a constraint that has a variable there. It runs beside the solver's
    own rules, unless it `replaces` them. A `partial` one need not refuse every non-solution.
    """
    if (signature := signature_of(constraint)) is not None:
        fields = [name for name, _ in signature.kinds]
    elif isinstance(constraint, str) and constraint in TYPES:
        fields = [name for name in record_type(constraint).__struct_fields__ if name != "id"]
    else:
        raise InputError(
            f"@propagator takes a @constraint function or one of these types: {', '.join(TYPES)}"
        )
    names = frozenset([fixed] if isinstance(fixed, str) else fixed)
    for name in sorted(names - set(fields)):
        raise InputError(f"fixed names {quote(name)}, but the fields are {', '.join(fields)}")
    if replaces and partial:
        raise InputError("a partial propagator cannot replace the solver's own")

    def define(function: Function) -> Propagator:
        name = function.__name__.replace("_", "-") if label is None else label
        if not LABEL.fullmatch(name) or name == "none":
            raise InputError(f"{quote(name)} is no label: use letters, digits and _ . -")
        made = Propagator(function, constraint, name, names, replaces, partial)
        COLLECTED.note(made)
        return made

    return define


def _of_record(
    record: Constraint, fixed: Collection[str], variable: Callable[[Operand], Variable]
) -> Arguments:
    fields = {name: value for name, value in structs.asdict(record).items() if name != "id"}
    for name, value in fields.items():
        if isinstance(value, Constraint):
            fields[name] = _of_record(value, (), variable)
            fields[name].type = value.type
        elif name in _LITERAL_FIELDS and value is not None:
            fields[name] = each(lambda text: _literal(text, variable), value)
    return _of_fields(fields, operand_fields(type(record)), fixed, variable)


def _of_fields(
    fields: dict[str, Any],
    operands: Collection[str],
    fixed: Collection[str],
    variable: Callable[[Operand], Variable],
) -> Arguments:
    made = {name: each(_integer if name in fixed else variable, fields[name]) for name in operands}
    return Arguments(**fields | made)


def _integer(operand: Operand) -> int:
    if isinstance(operand, str):
        raise _UnfitError
    return operand


def _literal(text: str | bool, variable: Callable[[Operand], Variable]) -> Literal:
    if isinstance(text, bool):
        return variable(int(text)) >= 1
    name, other, op, value = parse_literal(text)
    if other is not None:
        raise _UnfitError
    x = variable(name)
    return {"<=": x <= value, ">=": x >= value, "==": x == value, "!=": x != value}[op]
