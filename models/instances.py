"""From what a user names as an instance to its model."""

import itertools
import os
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Final

from ..traces.errors import InputError, quote
from ..traces.limits import MAX_FLATZINC_BYTES, MAX_INSTANCE_BYTES
from ..traces.model import Model
from ..traces.reader import read_model
from ..traces.streams import Place, name_of, read_text
from .layouts import read_layout
from .layouts.entry import Reading, settle
from .problems import PROBLEMS, model_of
from .problems.generators import GENERATORS, generate
from .source_text import bare

if TYPE_CHECKING:
    from .flatzinc.own_builtins import OwnBuiltins

_JSON_LINE: Final = re.compile(rb'^[ \t]*\{[ \t]*"', re.MULTILINE)
_FLATZINC: Final = re.compile(
    rb"(?:\s+|(?:%|#|//)[^\n]*|/\*.*?\*/)*+(?:predicate\s|var[\s{]|array\s*\[|constraint\s"
    rb'|solve[\s:]|(?:int|bool|float)\s*:|set\s+of\s|include\s*")',
    re.DOTALL,
)
_JSON_FLATZINC: Final = re.compile(
    rb'\s*\{\s*(?:"version"\s*:\s*"[^"]*"\s*,\s*)?"(?:variables|arrays|constraints|solve|output)"\s*:'
)
_OUTPUT_MARK: Final = re.compile(r"::\s*output_(?:var|array)\b")
_OTHER_JSON: Final = re.compile(r'\s*(\[\s*)?\{\s*"')


def load_instance(
    instance: Place,
    *,
    problem: str | None = None,
    pick: str | int | None = None,
    ignore: Iterable[str] = (),
    solver: str | None = None,
    data: Sequence[str | os.PathLike[str]] = (),
    builtins: "OwnBuiltins | str | os.PathLike[str] | None" = None,
) -> Model:
    """The model of an instance file, FlatZinc, a file in the trace format, or a generator.

    A file's layout is told from its content. `problem` says what it is, where it could be either,
    and `pick` is the name or number, from 1, of one of several. `ignore` names the parameters of
    MiniZinc data that may be left out of the model. A generator is written like
    `jobshop:10x10:SEED`, `project:30:SEED` or `golomb:8`. MiniZinc compiles a `.mzn` file with its
    `data`, for the `solver` of that name or else for ours. `builtins` says what FlatZinc builtins
    of your own mean: it is a MiniZinc file of predicates, or has a function for each name.
    Raises InputError.
    """
    name, pick = name_of(instance), None if pick is None else str(pick)
    if problem is not None and problem not in PROBLEMS:
        raise InputError(f"{quote(str(problem))} is no problem; choose from {', '.join(PROBLEMS)}")
    ignored = {ignore} if isinstance(ignore, str) else set(ignore)
    try:
        content: Reading | Model
        own = _own_builtins(builtins)
        if solver is not None or data or is_minizinc(instance):
            files = [data] if isinstance(data, str | os.PathLike) else data
            content = _compile(name, [os.fspath(path) for path in files], solver, own)
        elif isinstance(instance, str) and name.startswith(GENERATORS) and not os.path.exists(name):
            if pick is not None:
                raise InputError("--pick is for a file that holds several instances")
            content = Reading(generate(name))
        else:
            content = _read(name, read_text(instance), problem, pick, ignored, own)
        if isinstance(content, Model):
            if problem is not None or pick is not None:
                raise InputError("a whole model takes neither --problem nor --pick")
            return content
        instance_read, assumption = settle(content, problem)
        model = model_of(instance_read, name if pick is None else f"{name} ({pick})")
        model.assumption = assumption
        if content.ignored:
            model.description = f"{model.description}, without {', '.join(content.ignored)}"
        return model
    except InputError as error:
        raise error.at(name) from None


def is_minizinc(instance: Place) -> bool:
    return isinstance(instance, str | os.PathLike) and os.fspath(instance).lower().endswith(".mzn")


def _own_builtins(builtins: "OwnBuiltins | str | os.PathLike[str] | None") -> "OwnBuiltins":
    if not isinstance(builtins, str | os.PathLike):
        return builtins or {}
    from .minizinc.predicates import predicates_in

    return predicates_in(os.fspath(builtins))


def _compile(
    name: str, data: list[str], solver: str | None, builtins: "OwnBuiltins"
) -> Reading | Model:
    """A model may also parse as FlatZinc, but its solver got what MiniZinc made of it. So a `.mzn`
    file is read as it stands only if it has FlatZinc's own marks, or cannot be compiled."""
    from .minizinc.driver import NotCompiledError
    from .minizinc.loading import load_minizinc

    if solver is not None or data:
        return load_minizinc(name, data, solver, builtins)
    if _has_output_marks(name):
        with suppress(InputError):
            return _read(name, read_text(name), None, None, (), builtins)
    try:
        return load_minizinc(name, data, solver, builtins)
    except NotCompiledError as refusal:
        try:
            content = _read(name, read_text(name), None, None, (), builtins)
        except InputError:
            raise refusal from None
        if isinstance(content, Model):
            content.notes.append(f"it is read as it stands, since {refusal.cause}")
        return content


def _has_output_marks(name: str) -> bool:
    start = bytearray()
    for chunk in read_text(name):
        start += chunk
        if len(start) > MAX_INSTANCE_BYTES:
            break
    return _OUTPUT_MARK.search(bare(start.decode(errors="replace"))) is not None


def _read(
    name: str,
    chunks: Iterator[bytes],
    problem: str | None,
    pick: str | None,
    ignore: Collection[str],
    builtins: "OwnBuiltins",
) -> Reading | Model:
    seen: list[bytes] = []
    size, limit = 0, MAX_INSTANCE_BYTES
    for chunk in chunks:
        seen.append(chunk)
        size += len(chunk)
        if limit == MAX_INSTANCE_BYTES and _JSON_FLATZINC.match(seen[0] + b"".join(seen[1:2])):
            limit = MAX_FLATZINC_BYTES
        if b'"' in chunk and limit == MAX_INSTANCE_BYTES and _JSON_LINE.search(b"".join(seen)):
            return read_model(name, itertools.chain(seen, chunks))
        if size > limit == MAX_INSTANCE_BYTES and _FLATZINC.match(b"".join(seen)):
            limit = MAX_FLATZINC_BYTES
        if size > limit:
            raise InputError(f"the file is larger than {limit // 2**20} MiB")
    # Only titles and comments can hold more than ASCII, so their code page does not matter.
    content = b"".join(seen)
    text = content.decode(errors="replace")
    if not text.strip():
        raise InputError("the file is empty", line=1)
    if _FLATZINC.match(content) or _JSON_FLATZINC.match(content):
        from .minizinc.loading import load_flatzinc  # lark takes longer to load than a small search

        return load_flatzinc(text, name, builtins)
    if _OTHER_JSON.match(text):
        raise InputError("a model in JSON must have one object on each line, and no list", line=1)
    return read_layout(text, problem, pick, ignore)
