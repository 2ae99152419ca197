"""A solution from elsewhere: JSON, MiniZinc data, or what a FlatZinc solver prints."""

import json
import re
from collections.abc import Iterator
from typing import Any, Final, NamedTuple

from ..traces.errors import InputError, quote
from ..traces.limits import MAX_FLATZINC_BYTES
from ..traces.literals import parse_integer
from ..traces.model import Model
from ..traces.records import Operand
from ..traces.streams import Place, name_of, read_text
from .flatzinc.model import FlatModel

_SEPARATOR: Final = re.compile(r"^[ \t]*-{10}[ \t]*$", re.MULTILINE)
_SILENT: Final = re.compile(r"^[ \t]*(?:(?:#|//).*|={5}.*={5})|%.*|/\*[\s\S]*?\*/", re.MULTILINE)
_ASSIGNMENT: Final = re.compile(r"\s*([A-Za-z_][\w.,\[\]]*)\s*=\s*([^;=]*?)\s*(?:;|\Z)", re.ASCII)
_ARRAY: Final = re.compile(r"array\dd\s*\([^\[]*\[([^\]]*)\]\s*\)|\[([^\]]*)\]")
_INDEX: Final = re.compile(r"(?:\([^()]*\)|-?\w+)\s*:")
_STREAM: Final = re.compile(r'\s*\{\s*"type"\s*:\s*"')
_TRUTH: Final = {"false": 0, "true": 1}


class _Given(NamedTuple):
    name: str
    value: int | list[int]
    line: int | None


def read_solution(place: Place, model: Model) -> dict[str, int]:
    """Values for some or all of the model's variables; of several solutions, the last.

    Every name in the file must stand for variables of the model. Raises InputError.
    """
    try:
        blocks = _SEPARATOR.split(_SILENT.sub(lambda m: "\n" * m[0].count("\n"), _text_of(place)))
        while blocks and not blocks[-1].strip():
            blocks.pop()
        if not blocks:
            raise InputError("it holds no solution", line=1)
        last = "\n" * sum(block.count("\n") for block in blocks[:-1]) + blocks[-1]
        given = _from_json(last) if last.lstrip().startswith("{") else _from_assignments(last)
        return _values(given, model)
    except InputError as error:
        raise error.at(name_of(place)) from None


def _text_of(place: Place) -> str:
    content = bytearray()
    for chunk in read_text(place):
        content += chunk
        if len(content) > MAX_FLATZINC_BYTES:
            raise InputError(f"the file is larger than {MAX_FLATZINC_BYTES // 2**20} MiB")
    return content.decode(errors="replace").replace("\x1a", "")


def _from_json(text: str) -> Iterator[_Given]:
    """An object of names; or one with such an object as `values`, as `solve --json` prints."""
    text = _last_of_stream(text)
    try:
        content = json.loads(text, object_pairs_hook=_once_each, parse_int=parse_integer)
    except json.JSONDecodeError as error:
        raise InputError(f"it is not one JSON object: {error.msg}", line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deep") from None
    if "values" in content and isinstance(content["values"], dict | None):
        if content.get("objective") is not None:
            yield from _from_json(json.dumps({"_objective": content["objective"]}))
        content = content["values"] or {}
    for name, value in content.items():
        numbers = list(_flattened(name, value))
        yield _Given(name, numbers if isinstance(value, list) else numbers[0], None)


def _last_of_stream(text: str) -> str:
    """MiniZinc's --json-stream has a message on each line."""
    if not _STREAM.match(text):
        return text
    try:
        messages = [json.loads(line) for line in text.splitlines() if line.strip()]
        output = [m for m in messages if m["type"] == "solution"][-1]["output"]
        return json.dumps(output["json"])
    except (ValueError, LookupError, TypeError):
        cause = "the JSON stream has no solution as JSON; give MiniZinc --output-mode json"
        raise InputError(cause) from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if content.setdefault(key, value) != value:
            raise InputError(f"the key {quote(key)} stands twice")
    return content


def _flattened(name: str, value: object) -> Iterator[int]:
    waiting = [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, list):
            waiting += reversed(item)
        elif isinstance(item, int):
            yield int(item)
        else:
            raise InputError(f"{quote(name)} has {quote(json.dumps(item))}, which is no integer")


def _from_assignments(text: str) -> Iterator[_Given]:
    at, line, end = 0, 1, len(text.rstrip())
    while at < end:
        match = _ASSIGNMENT.match(text, at)
        start = len(text) - len(text[at:].lstrip()) if match is None else match.start(1)
        line += text.count("\n", at, start)
        if match is None:
            found = quote(text[start:].partition("\n")[0])
            raise InputError(f"expected NAME = VALUE; or JSON, but found {found}", line=line)
        if array := _ARRAY.fullmatch(match[2]):
            labels = [*map(int, re.findall(r"(-?[0-9]{1,18})\s*:", array[2] or ""))]
            if "|" not in match[2] and labels != sorted(labels):
                raise InputError(f"the indices of {quote(match[1])} must be in order", line=line)
            items = re.findall(r"[^\s,|]+", _INDEX.sub(" ", array[1] or array[2] or ""))
            yield _Given(match[1], [_number(item, line) for item in items], line)
        else:
            yield _Given(match[1], _number(match[2], line), line)
        at, line = match.end(), line + text.count("\n", start, match.end())


def _number(text: str, line: int) -> int:
    if text not in _TRUTH and not re.fullmatch(r"[-+]?[0-9]+", text):
        raise InputError(
            f"{quote(text)} is not an integer, true or false; write an enum as its number",
            line=line,
        )
    return _TRUTH[text] if text in _TRUTH else parse_integer(text)


def _values(given: Iterator[_Given], model: Model) -> dict[str, int]:
    values: dict[str, int] = {}
    outputs = (
        {out.name: out.operands for out in model.outputs} if isinstance(model, FlatModel) else {}
    )
    labelled = {label: name for name, label in model.labels.items()}
    for name, value, line in given:
        numbers = value if isinstance(value, list) else [value]
        operands = outputs.get(name) or _operands(labelled.get(name, name), value, model)
        if len(operands) != len(numbers):
            cause = f"{quote(name)} is no variable of the model"
            if operands:
                cause = f"{quote(name)} needs {len(operands):,} values, not {len(numbers):,}"
            elif not outputs:
                cause += "; for the names of a MiniZinc model, give its FlatZinc as --model"
            else:
                cause += (
                    "; MiniZinc may have renamed it, so leave it out, or use --output-objective"
                )
            raise InputError(cause, line=line)
        for x, number in zip(operands, numbers, strict=True):
            if (known := values.setdefault(x, number) if isinstance(x, str) else x) != number:
                raise InputError(
                    f"{quote(name)} has {number} where it is already {known}", line=line
                )
    if not values:
        raise InputError("it holds no solution", line=1)
    return values


def _operands(name: str, value: int | list[int], model: Model) -> list[Operand]:
    """An array `s` stands for s[1], s[2], ...; or for s0, s1 or s0_0, s0_1, ... in that order."""
    if isinstance(value, int):
        objective = model.objective.var if name == "_objective" and model.objective else name
        found = model.second_names.get(objective, objective)
        return [found] if found in model.variables else []
    pattern = re.compile(rf"{re.escape(name)}\[?(\d+(?:[_,]\d+)*)\]?")
    members = {x: match[1] for x in model.variables if (match := pattern.fullmatch(x))}
    return [*sorted(members, key=lambda x: [int(k) for k in re.split("[_,]", members[x])])]
