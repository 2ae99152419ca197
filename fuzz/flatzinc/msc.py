"""The fields of a solver's configuration, from its id or its .msc file.

MiniZinc reads the file if it can. We read only JSON, for when MiniZinc is absent, or refuses a file
that is enough for fuzzing, such as one with only `mznlib`.
"""

import json
import os
import re
import shutil
from contextlib import suppress
from typing import Any, Final

from ...console.minizinc_program import ask_minizinc
from ...traces import InputError
from ...traces.streams import read_text

_LAST_COMMA: Final = re.compile(r",(?=\s*[\]}])")  # MiniZinc takes it, and JSON does not
_TOKEN: Final = re.compile(r'%[^\n]*|/\*.*?\*/|("(?:[^"\\]|\\.)*"|\w+|[][:=])', re.DOTALL)
_ESCAPE: Final = re.compile(r"\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))")
_CONTROLS: Final = {"n": "\n", "t": "\t"}


def fields_of(solver: str) -> dict[str, Any]:
    """`configFile` is the file that its relative paths start from. Raises InputError."""
    if not solver.lower().endswith(".msc"):
        try:
            return _resolved(ask_minizinc("--solver-json", solver))
        except InputError as error:
            advice = "; minizinc --solvers lists those that it knows"
            raise InputError(error.cause + advice * error.cause.startswith("MiniZinc")) from None
    text, path = _read(solver), os.path.abspath(solver)
    try:
        return _resolved(ask_minizinc("--solver-json", path))
    except InputError as error:
        refusal = error.cause
    try:
        fields = json.loads(_LAST_COMMA.sub("", text))
    except json.JSONDecodeError as error:
        raise InputError(f"it is not JSON: {error.msg}; {refusal}", solver, error.lineno) from None
    if not isinstance(fields, dict):
        raise InputError("it is not the configuration of a solver", solver)
    return {**fields, "configFile": path, **fields.get("extraInfo", {})}


def _resolved(printed: dict[str, Any]) -> dict[str, Any]:
    """`--solver-json` leaves out an executable's arguments and an empty `stdFlags`, so those two
    come from the file's text."""
    fields: dict[str, Any] = printed | printed.get("extraInfo", {})
    text = _read(fields["configFile"]) if fields.get("configFile") else ""
    if _strings_under("stdFlags", text) == []:
        fields["stdFlags"] = []
    if written := printed.get("executable"):
        arguments = (_strings_under("executable", text) or [])[1:]
        fields["executable"] = [_program(written, fields["executable"]), *arguments]
    return fields


def _program(written: str, resolved: str) -> str:
    """MiniZinc follows links, which would take a Python on the path out of its environment."""
    found = None if os.sep in written else shutil.which(written)
    with suppress(OSError):
        if found is not None and os.path.samefile(found, resolved):
            return written
    return resolved


def _strings_under(key: str, text: str) -> list[str] | None:
    """A field's list, in JSON or dzn that MiniZinc has accepted. None if the field is no list."""
    tokens = [token for token in _TOKEN.findall(text) if token]
    openings = [key, "=", "["], [f'"{key}"', ":", "["]
    starts = [k + 3 for k in range(len(tokens)) if tokens[k : k + 3] in openings]
    if not starts:
        return None
    strings = tokens[starts[-1] : tokens.index("]", starts[-1])]
    return [_ESCAPE.sub(_unescaped, x[1:-1]) for x in strings if x.startswith('"')]


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1] or escape[2]
    return chr(int(code, 16)) if code else _CONTROLS.get(escape[3], escape[3])


def _read(path: str) -> str:
    try:
        return b"".join(read_text(path)).decode(errors="replace")
    except InputError as error:
        raise error.at(path) from None
