"""Where the items of a FlatZinc come from, as MiniZinc's annotations say.

`mzn_constraint_name` is always there for a named constraint. `mzn_path` is there only under
`--keep-paths`. A *path* lists the expressions from an item of the model down to the FlatZinc, each
as `file|line|column|last line|last column|kind|detail;`.
"""

import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, Final, NamedTuple

from ...traces.limits import MAX_INSTANCE_BYTES
from ...traces.names import Origin
from ..flatzinc.from_json import deep_recursion
from .items import items_in

_STRING_ANNOTATION: Final = re.compile(r'::\s*mzn_(\w+)\s*\(\s*"((?:\\.|[^"\\])*+)"')
_DEFINES: Final = re.compile(r"::\s*defines_var\s*\(\s*(\w+)")
_VARIABLE: Final = re.compile(r"var\s[^:]*:\s*(\w+)")
_STEP: Final = re.compile(r"(?:^|;)([^|;]*)" + r"\|([0-9]{1,9})" * 4 + r"\|([^;]*)")
_BINDING: Final = re.compile(r"\w+=[^|]*")
_OPERAND: Final = re.compile(r"id\|.*|aa")  # the kinds of step: an identifier, an array access
_ESCAPES: Final = {"n": " ", "t": " "}
_MAX_TEXT: Final = 120


class Annotated(NamedTuple):
    """A variable or, if `variable` is None, a constraint, whose `call` is then its text."""

    variable: str | None
    call: str
    paths: list[str]
    name: str | None = None
    defines: str | None = None


def annotated_in(text: str) -> Iterator[Annotated]:
    """Of FlatZinc that has been read without error, as text or as JSON."""
    if text.lstrip().startswith("{"):
        return _of_json(text)
    return annotated_items(item for _, item in items_in(text))


def annotated_items(items: Iterable[str]) -> Iterator[Annotated]:
    for item in items:
        variable = _VARIABLE.match(item)
        if variable is None and not item.startswith("constraint"):
            continue
        strings = _STRING_ANNOTATION.findall(item) if "mzn_" in item else []
        strings = [(kind, _unescaped(string)) for kind, string in strings]
        defines = _DEFINES.search(item)
        call = item.removeprefix("constraint").partition("::")[0].strip(" ;\r\n")
        yield _annotated(variable and variable[1], call, strings, defines and defines[1])


def _unescaped(string: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), string)


def _annotated(
    variable: str | None, call: str, strings: list[tuple[str, str]], defines: str | None
) -> Annotated:
    named = dict(strings)
    name = named.get("constraint_name") or named.get("expression_name")
    return Annotated(variable, call, [x for kind, x in strings if kind == "path"], name, defines)


def _of_json(text: str) -> Iterator[Annotated]:
    with deep_recursion():
        file = json.loads(text)
    for name, variable in file["variables"].items():
        yield _annotated(name, "", _json_strings(variable), None)
    for constraint in file["constraints"]:
        arguments = json.dumps(constraint["args"], separators=(",", ":"))[1:-1].replace('"', "")
        call, defines = f"{constraint['id']}({arguments})", constraint.get("defines")
        yield _annotated(None, call, _json_strings(constraint), defines and str(defines))


def _json_strings(item: dict[str, Any]) -> list[tuple[str, str]]:
    annotations = item.get("ann")
    strings = []
    for annotation in annotations if isinstance(annotations, list) else ():
        match annotation:
            case {"id": str(kind), "args": [{"string": str(string)}]}:
                strings.append((kind.removeprefix("mzn_"), string))
    return strings


def item_of(path: str) -> str:
    """The same for all paths that start at one expression of the model."""
    return path.partition(";")[0]


def origin_of(path: str, name: str | None, written: float | None, *, is_constraint: bool) -> Origin:
    """A file that has changed since the FlatZinc was `written` is not quoted."""
    steps = [step for step in _STEP.findall(path) if step[0]]
    if not steps:
        return Origin(name)
    file = steps[0][0]
    own = [step for step in steps if step[0] == file]
    bindings = [step[5] for step in own if _BINDING.fullmatch(step[5])]
    expressions = [step for step in own if not _BINDING.fullmatch(step[5])]
    while is_constraint and expressions[1:] and _OPERAND.fullmatch(expressions[-1][5]):
        expressions.pop()
    is_quotable = expressions and not _is_newer(file, written)
    text = _excerpt(file, *map(int, expressions[-1][1:5])) if is_quotable else None
    if text and bindings:
        text += f", for {', '.join(bindings)}"
    return Origin(name, os.path.basename(file), int(steps[0][1]), text)


def _is_newer(file: str, written: float | None) -> bool:
    with suppress(OSError, ValueError):
        return written is not None and os.stat(file).st_mtime > written
    return False


def _excerpt(file: str, line: int, column: int, last_line: int, last_column: int) -> str | None:
    with suppress(OSError, ValueError):
        status = os.stat(file)
        is_model = file.lower().endswith(".mzn") and os.path.isfile(file)
        if is_model and status.st_size <= MAX_INSTANCE_BYTES:
            lines = _lines_of(file, status.st_mtime_ns)[line - 1 : last_line]
            lines[-1:] = [last[:last_column] for last in lines[-1:]]
            source = "\n".join(lines)[max(column - 1, 0) :]
            text = " ".join(" ".join(item for _, item in items_in(source)).split())
            return (text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}...") or None
    return None


@lru_cache(maxsize=4)
def _lines_of(file: str, _modified: int) -> list[str]:
    with open(file, encoding="utf-8", errors="replace") as source:
        return source.read().split("\n")
