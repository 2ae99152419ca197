"""From what a user names as an instance to its model."""

import itertools
import os
import re
from collections.abc import Iterator
from typing import Final

from .errors import InputError
from .jobshop import jobshop_model
from .limits import MAX_INSTANCE_BYTES
from .model import Model
from .reader import read_model
from .standard_layout import parse_jobshop
from .streams import Place, name_of, read_text
from .taillard import taillard_jobshop, two_seeds

_NUMBER: Final = "([0-9]{1,30})"
_GENERATOR: Final = re.compile(f"jobshop:{_NUMBER}x{_NUMBER}:{_NUMBER}(?::{_NUMBER})?")
_JSON_LINE: Final = re.compile(rb'^[ \t]*\{[ \t]*"', re.MULTILINE)
_OTHER_JSON: Final = re.compile(r'\s*(\[\s*)?\{\s*"')


def load_instance(instance: Place) -> Model:
    """The model of a job-shop file, a file in the trace format, or a generator.

    A file's layout is told from its content. A generator is `jobshop:10x10:SEED`, or
    `jobshop:15x15:TIME_SEED:MACHINE_SEED` with Taillard's own seeds. Raises InputError.
    """
    name = name_of(instance)
    try:
        if isinstance(instance, str) and name.startswith("jobshop:") and not os.path.exists(name):
            return _generate(name)
        return _read(name, read_text(instance))
    except InputError as error:
        raise error.at(name) from None


def _generate(text: str) -> Model:
    match = _GENERATOR.fullmatch(text)
    if match is None:
        raise InputError("a generator is written jobshop:JOBSxMACHINES:SEED, as in jobshop:10x10:1")
    jobs, machines, seed = map(int, match.groups()[:3])
    seeds = two_seeds(seed) if match[4] is None else (seed, int(match[4]))
    return jobshop_model(taillard_jobshop(jobs, machines, *seeds), text)


def _read(name: str, chunks: Iterator[bytes]) -> Model:
    seen: list[bytes] = []
    size = 0
    for chunk in chunks:
        seen.append(chunk)
        size += len(chunk)
        if b'"' in chunk and _JSON_LINE.search(b"".join(seen)):
            return read_model(name, itertools.chain(seen, chunks))
        if size > MAX_INSTANCE_BYTES:
            raise InputError(f"the file is larger than {MAX_INSTANCE_BYTES // 2**20} MiB")
    # Only titles and comments can hold more than ASCII, so their code page does not matter.
    text = b"".join(seen).decode(errors="replace")
    if _OTHER_JSON.match(text):
        raise InputError("a model in JSON must have one object on each line, and no list", line=1)
    return jobshop_model(parse_jobshop(text), name)
