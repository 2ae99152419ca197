"""The items of a JSON FlatZinc file, as MiniZinc writes it from version 2.8 on."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Final

from ...traces.errors import InputError, quote
from ...traces.literals import parse_integer
from .syntax import Call, ConstraintItem, Declaration, IntSet, Item, Real, Solve, Value, union_of

_MORE_FRAMES: Final = 10_000
_ADVICE: Final = ("ann", "introduced", "defined", "defines")  # they take no part in the meaning
_KEYS: Final = {
    "file": ("variables", "arrays", "constraints", "output", "solve", "version"),
    "variable": ("type", "domain", "rhs", *_ADVICE),
    "array": ("a", "type", *_ADVICE),
    "constraint": ("id", "args", *_ADVICE),
    "solve item": ("method", "objective", "ann"),
}


def json_items(text: str) -> list[Item]:
    """They have no lines, so an error must name its item."""
    try:
        with deep_recursion():
            file = json.loads(text, object_pairs_hook=_once, parse_int=parse_integer)
            return list(_items(_part(file, "file")))
    except json.JSONDecodeError as error:
        raise InputError(f"it is not JSON: {error.msg}", line=error.lineno) from None
    except KeyError as error:
        raise InputError(
            f"the key {quote(str(error.args[0]))} is missing, or names nothing"
        ) from None
    except RecursionError:
        raise InputError("its lists and objects are nested too deep") from None
    except (TypeError, AttributeError):
        raise InputError("some value is not of the type that JSON FlatZinc has there") from None


@contextmanager
def deep_recursion() -> Iterator[None]:
    """A recursive function of a model can nest search annotations a thousand deep."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + _MORE_FRAMES)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        keys = [key for key, _ in pairs]
        raise InputError(
            f"the key {quote(next(k for k in keys if keys.count(k) > 1))} stands twice"
        )
    return content


def _part(content: dict[str, Any], kind: str) -> dict[str, Any]:
    if strange := [key for key in content if key not in _KEYS[kind]]:
        raise InputError(f"a {kind} has the unknown key {quote(strange[0])}")
    return content


def _items(file: dict[str, Any]) -> Iterator[Item]:
    if str(file.get("version", "1.0")).partition(".")[0] != "1":
        raise InputError(f"it has version {quote(str(file['version']))}, and only 1 is read")
    variables, arrays, shown = (
        file["variables"],
        file.get("arrays", {}),
        set(file.get("output", ())),
    )
    if unknown := shown - variables.keys() - arrays.keys():
        raise KeyError(min(unknown))
    for name in sorted(variables, key=lambda name: "rhs" in variables[name]):
        var = _part(variables[name], "variable")
        if var["type"] not in ("int", "bool"):
            raise InputError(
                f"{quote(name)} is of the type {quote(str(var['type']))}, which is unsupported"
            )
        if var["type"] == "bool" and var.get("domain", [[0, 1]]) != [[0, 1]]:
            raise InputError(f"the Boolean {quote(name)} has a domain of its own")
        domain = _ranges(var["domain"]) if "domain" in var and var["type"] == "int" else var["type"]
        values = [_value(var["rhs"])] if "rhs" in var else []
        yield Declaration(0, None, True, domain, name, ["output_var"] * (name in shown), values)
    for name, array in arrays.items():
        members = _part(array, "array")["a"]
        boolean = all(
            x is True or x is False or variables.get(str(x), {}).get("type") == "bool"
            for x in members
        )
        indices = IntSet(((1, len(members)),) if members else ())
        plain = all(isinstance(x, int | str) for x in members)
        notes = [
            a
            for a in map(_value, array.get("ann", ()))
            if isinstance(a, Call) and a.name == "output_array"
        ]
        printed: list[Value] = [*(notes or [Call("output_array", [[indices]])])] * (name in shown)
        domain = "float" if not plain else "bool" if boolean else "int"
        yield Declaration(0, indices, plain, domain, name, printed, [_value(members)])
    for constraint in file["constraints"]:
        yield ConstraintItem(
            0, str(_part(constraint, "constraint")["id"]), [*map(_value, constraint["args"])]
        )
    solve = _part(file["solve"], "solve item")
    if solve["method"] not in ("satisfy", "minimize", "maximize"):
        raise InputError(f"the method {quote(str(solve['method']))} is not supported")
    goal = _value(solve["objective"]) if "objective" in solve else None
    yield Solve(0, solve["method"], goal, [*map(_value, solve.get("ann", ()))])


def _value(content: Any) -> Value:  # noqa: ANN401
    if isinstance(content, bool):
        return str(content).lower()
    if isinstance(content, int | str):
        return content
    if isinstance(content, float):
        return Real(content)
    if isinstance(content, list):
        return [_value(item) for item in content]
    if isinstance(content, dict) and content.keys() == {"set"}:
        return _ranges(content["set"])
    if isinstance(content, dict) and "id" in content:
        return Call(str(content["id"]), [_value(item) for item in content.get("args", ())])
    return None


def _ranges(pairs: list[list[int]]) -> IntSet:
    if not all(len(pair) == 2 and {*map(type, pair)} == {int} for pair in pairs):
        raise InputError("a set must be a list of pairs of integers")
    return union_of((lo, hi) for lo, hi in pairs)
