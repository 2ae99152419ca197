"""From one line of JSON to one record."""

import codecs
import json
import re
import typing
from collections import Counter
from typing import Any, Final

import msgspec

from .constraints import TYPES, record_type
from .constraints.reified import Reified
from .errors import CutOffError, InputError, printable, quote
from .limits import MAX_NESTING
from .literals import parse_integer
from .records import (
    FORMAT,
    VERSION,
    Constraint,
    Header,
    Objective,
    Record,
    Solution,
    Step,
    Var,
)


def _by_tag(*types: type[Record]) -> dict[str, type[Record]]:
    return {str(kind.__struct_config__.tag): kind for kind in types}


RECORD_TYPES: Final = _by_tag(Header, Var, Objective, *typing.get_args(Step))

_decode_declaration: Final = msgspec.json.Decoder(Var | Objective).decode
REFUSED: Final = (msgspec.MsgspecError, ValueError, RecursionError)

_CHOICES: Final = {
    "op": "it must be <=, == or !=, so for >= negate the coefs and rhs",
    "sense": "it must be min or max",
    "status": "it must be optimal, infeasible, feasible, exhausted or unknown",
}
_STRING: Final = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?')
_BRACKET: Final = re.compile(rb"[\[\]{}]")


def require_keys_once(line: bytes, kind: type[Record]) -> None:
    """For a line that has been decoded as this kind."""
    _require_no_repeats(_KEYS_ONLY.decode(line.decode(errors="replace")), kind)


def decode_line(line: bytes, *, unfinished: bool = False) -> Record | None:
    """The record on a line, or None if it is blank or a comment.

    An `unfinished` line is the last of a file and lacks its line end, so it may be cut off.
    """
    line = line.removeprefix(codecs.BOM_UTF8).strip(b" \t\x0c\x1a")
    if not line or line.startswith((b"#", b"//")):
        return None
    if len(line) < MAX_NESTING and (var := _plain_variable(line)) is not None:
        return var
    require_shallow(line)
    if unfinished and _stops_early(line):
        raise CutOffError("the last line is cut off")
    return _converted(_parse_object(line))


def _converted(parsed: "_Object") -> Record:
    kind = _kind_of(parsed)
    _require_no_repeats(parsed, kind)
    fields = dict(parsed)
    if kind.__struct_config__.forbid_unknown_fields:
        fields = {key: value for key, value in fields.items() if not key.startswith("x-")}
    if kind is Reified and isinstance(inner := fields.get("constraint"), _Object):
        if inner.setdefault("t", "con") != "con":
            raise InputError("only a constraint can be reified")
        inner.setdefault("id", "")
        fields["constraint"] = _converted(inner)
    try:
        return msgspec.convert(fields, kind)
    except msgspec.ValidationError as error:
        cause = printable(str(error)[:200]).replace("`$.", "`").replace(" - at", " at")
        for key, choices in _CHOICES.items():
            cause += f"; {choices}" if "enum" in cause and cause.endswith(f"`{key}`") else ""
        raise InputError(f"bad {kind.__struct_config__.tag} record: {cause}") from None
    except UnicodeError:
        raise InputError("a string holds half of a surrogate pair") from None


def _plain_variable(line: bytes) -> Var | None:
    """The quick way for the bulk of a large model."""
    try:
        var = _decode_declaration(line)
    except REFUSED:
        return None
    if not isinstance(var, Var):
        return None
    domain = (var.lb is not None) + (var.ub is not None) + (var.values is not None) + var.boolean
    return var if line.count(b":") == 2 + domain else None


def require_shallow(line: bytes) -> None:
    if line.count(b"[") + line.count(b"{") <= MAX_NESTING:
        return
    depth = 0
    for bracket in _BRACKET.finditer(_STRING.sub(b"", line)):
        depth += 1 if bracket[0] in b"[{" else -1
        if depth > MAX_NESTING:
            raise InputError(f"the JSON is nested more than {MAX_NESTING} deep")


def _stops_early(line: bytes) -> bool:
    """Whether the line is the start of a JSON object, and no more."""
    if not line.startswith(b"{"):
        return False
    for text in (line, line + b"0"):  # a number that is cut after its sign needs a digit
        try:
            msgspec.json.decode(text, type=msgspec.Raw)
        except REFUSED as error:
            if "truncated" in str(error):
                return True
        else:
            break
    return False


def _parse_object(line: bytes) -> "_Object":
    try:
        text = line.decode()
    except UnicodeDecodeError:
        raise InputError("the line is not UTF-8 text; save the file as UTF-8") from None
    try:
        fields = _STRICT_JSON.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not one JSON object ({error.msg.removesuffix(' at')} at column {error.colno}): "
            f"{quote(text)}"
        ) from None
    if not isinstance(fields, _Object):
        raise InputError(f"not a JSON object: {quote(text)}")
    return fields


class _Object(dict[str, Any]):
    """It knows its repeated keys, which are an error only where they would be read."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        counts = Counter(key for key, _ in pairs) if len(self) < len(pairs) else {}
        self.repeated = [key for key, count in counts.items() if count > 1]


_KEYS_ONLY: Final = json.JSONDecoder(object_pairs_hook=_Object, parse_int=str)
_STRICT_JSON: Final = json.JSONDecoder(object_pairs_hook=_Object, parse_int=parse_integer)


def _require_no_repeats(fields: _Object, kind: type[Record]) -> None:
    read = ("t", "type" if issubclass(kind, Constraint) else "t", *kind.__struct_encode_fields__)
    repeated = [key for key in fields.repeated if key in read]
    if kind is Solution and isinstance(fields.get("values"), _Object):
        repeated += fields["values"].repeated
    if repeated:
        raise InputError(f"the key {quote(repeated[0])} stands twice")


def _kind_of(fields: dict[str, Any]) -> type[Record]:
    tag = fields.pop("t", None)
    if not isinstance(tag, str):
        raise InputError('a record needs a key "t" that names its kind')
    if tag == "header":
        _require_known_format(fields)
    if tag != "con":
        if tag not in RECORD_TYPES:
            raise InputError(
                f"unknown record {quote(tag)}; there are con, {', '.join(RECORD_TYPES)}"
            )
        return RECORD_TYPES[tag]
    tag = fields.get("type")
    if not isinstance(tag, str):
        raise InputError('a constraint needs a key "type" that names its kind')
    if tag not in TYPES:
        raise InputError(f"unknown constraint type {quote(tag)}; there are {', '.join(TYPES)}")
    return record_type(tag)


def _require_known_format(header: dict[str, Any]) -> None:
    if header.get("format") != FORMAT:
        raise InputError(f'the header must say "format":"{FORMAT}"')
    version = header.get("version")
    if type(version) is int and version != VERSION:
        raise InputError(
            f"the trace has format version {quote(str(version))}; this release reads {VERSION}"
        )
