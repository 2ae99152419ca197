"""A constraint of the user's own: a function that states it in SMT-LIB.

Its `smt` record starts with a comment that names the function and its arguments. So a model can be
saved and checked like any other, and a propagator still finds the constraints that are its own.
"""

import inspect
import json
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from operator import index
from typing import Any, Final, NamedTuple

from ...models.collected import COLLECTED
from ...traces.errors import InputError, quote
from ...traces.records import Constraint, Smt

Stating = Callable[..., dict[str, object]]
KINDS: Final = ("str", "int", "list[str]", "list[int]")


class Signature(NamedTuple):
    """The kind of each parameter is one of KINDS, in which `str` stands for a variable."""

    name: str
    kinds: tuple[tuple[str, str], ...]


def constraint(function: Callable[..., str]) -> Stating:
    """Turn a function that returns an SMT-LIB formula into a constraint.

    Each parameter is annotated as `str`, for a variable, or `int`, or a list of either. The result
    takes the same arguments, and returns what `ModelBuilder.add` takes.
    """
    parameters = inspect.signature(function)
    kinds = {name: _kind_of(p) for name, p in parameters.parameters.items()}

    @wraps(function)
    def stating(*positional: object, **named: object) -> dict[str, object]:
        call = parameters.bind(*positional, **named)
        call.apply_defaults()
        given = {name: _plain(name, kinds[name], value) for name, value in call.arguments.items()}
        variables = [_items(given[name]) for name, kind in kinds.items() if "str" in kind]
        names = dict.fromkeys(x for items in variables for x in items if isinstance(x, str))
        formula = function(
            *(each(_spelled, x) if "str" in kinds[k] else x for k, x in given.items())
        )
        if not isinstance(formula, str):
            raise TypeError(f"{function.__name__} must return its formula as a string")
        comment = f"; {function.__name__} {json.dumps(given, separators=(',', ':'))}"
        return {"type": "smt", "vars": list(names), "formula": f"{comment}\n{formula}"}

    vars(stating)["signature"] = Signature(function.__name__, tuple(kinds.items()))
    COLLECTED.note(stating)
    return stating


def signature_of(function: object) -> Signature | None:
    found = getattr(function, "signature", None)
    return found if isinstance(found, Signature) else None


def call_in(record: Constraint, signature: Signature) -> dict[str, Any] | None:
    """The arguments, if this function has stated the record."""
    opening = f"; {signature.name} "
    if isinstance(record, Smt) and record.formula.startswith(opening):
        with suppress(ValueError, TypeError, KeyError):
            given = json.loads(record.formula.partition("\n")[0].removeprefix(opening))
            call = {name: _plain(name, kind, given[name]) for name, kind in signature.kinds}
            named = {x for value in call.values() for x in _items(value) if isinstance(x, str)}
            return call if named <= set(record.vars) else None
    return None


def each(function: Callable[[Any], object], value: object) -> Any:  # noqa: ANN401
    """Of one value, or of all in a list."""
    return list(map(function, value)) if isinstance(value, list | tuple) else function(value)


def _items(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _kind_of(parameter: inspect.Parameter) -> str:
    note = parameter.annotation
    kind = note.__name__ if note in (str, int) else str(note)
    if kind not in KINDS or parameter.kind is not parameter.POSITIONAL_OR_KEYWORD:
        raise TypeError(
            f"annotate the parameter {parameter.name} as one of {', '.join(KINDS)}; "
            "str stands for a variable"
        )
    return kind


def _plain(name: str, kind: str, value: Any) -> object:  # noqa: ANN401
    def single(x: Any) -> object:  # noqa: ANN401
        return x if isinstance(x, str) and "str" in kind else int(index(x))

    with suppress(TypeError):
        if "list" not in kind:
            return single(value)
        if not isinstance(value, str):
            return list(map(single, value))
    raise InputError(f"the call must give {kind} for {name}, not {quote(str(value))}")


def _spelled(operand: str | int) -> str:
    return f"|{operand}|" if isinstance(operand, str) and "[" in operand else str(operand)
