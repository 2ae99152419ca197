"""JSON files that an earlier run saved."""

import json
from collections import Counter
from pathlib import Path
from typing import TypeVar

import msgspec

from ..traces.errors import InputError, printable, quote
from ..traces.streams import read_text

T = TypeVar("T")


def read_saved(path: Path, kind: type[T], what: str, mebibytes: int) -> T:
    """Raises InputError, also for a key that is given twice."""
    try:
        text = bytearray()
        for chunk in read_text(path):
            text += chunk
            if len(text) > mebibytes * 2**20:
                raise InputError(f"it is larger than {mebibytes} MiB")
        return msgspec.convert(json.loads(text, object_pairs_hook=_each_once), kind)
    except InputError as error:
        raise error.at(str(path)) from None
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: {error.msg}", str(path), error.lineno) from None
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        cause = f"not {what} that this release can read: {printable(str(error)[:200])}"
        raise InputError(cause, str(path)) from None


def _each_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"the key {quote(key)} stands twice")
    return dict(pairs)
