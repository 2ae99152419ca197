"""Load FlatZinc together with the modeller's names, or a MiniZinc model by compiling it."""

import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Final

from ...traces.errors import InputError
from ...traces.limits import MAX_FLATZINC_BYTES
from ...traces.names import NO_NAMES, is_introduced
from ...traces.streams import read_text
from ..flatzinc.model import FlatModel
from ..flatzinc.own_builtins import OwnBuiltins
from ..flatzinc.reader import read_flatzinc
from .compiled_source_map import CompiledSourceMap
from .driver import compilation_of, compiled
from .outputs import outputs_in
from .source_map import SourceMap

_TOGETHER: Final = 2.0  # seconds between the two files of one compilation, at most
_NO_VARIABLES: Final = (
    "MiniZinc has compiled it to no variables, so no search or trace says anything of the model"
)


def load_flatzinc(text: str, name: str, builtins: OwnBuiltins) -> FlatModel:
    """`name` is its file. MiniZinc writes the output model of `m.fzn` to `m.ozn`."""
    model = read_flatzinc(text, name, builtins)
    written = _modified(Path(name))
    stem = Path(name).name.removesuffix(".gz").removesuffix(".zst").removesuffix(".json")
    beside = Path(name).parent / f"{stem.removesuffix('.fzn')}.ozn"
    if written is not None and _modified(beside) is not None:
        try:
            source_map = SourceMap(text, model.outputs, _output_model(beside, written), written)
            if source_map.has_fitting_ozn:
                return _mapped(model, source_map)
            cause = "it does not fit the FlatZinc"
        except InputError as error:
            cause = error.cause
        advice = "for the model's names, give the .mzn file instead"
        model.notes.append(f"{beside.name} is not used, since {cause}; {advice}")
    return _mapped(model, SourceMap(text, model.outputs, "", written))


def _modified(path: Path) -> float | None:
    """None, unless it is a file."""
    return os.path.getmtime(path) if os.path.isfile(path) else None


def _output_model(path: Path, written: float) -> str:
    """Other data can give the same names and sizes another shape, so only its time tells that an
    output model is that of a FlatZinc. Raises InputError, with the reason not to use it."""
    if abs((_modified(path) or 0) - written) > _TOGETHER:
        raise InputError("it was not written together with the FlatZinc")
    try:
        text = _text_of(path)
    except (InputError, OSError):
        raise InputError("it cannot be read") from None
    if not text.rstrip().endswith(";"):
        raise InputError("it is damaged" if text.strip() else "it is empty")
    return text


def load_minizinc(
    name: str, data: Sequence[str], solver: str | None, builtins: OwnBuiltins
) -> FlatModel:
    compilation = compilation_of([name, *data], solver)
    started = time.monotonic()
    with compiled(compilation) as (fzn, ozn):
        seconds = time.monotonic() - started
        text, output_model = _text_of(fzn), _text_of(ozn)
    source = " ".join([name, *data])
    try:
        model = read_flatzinc(text, source, builtins)
    except InputError as error:
        if error.file not in (None, source):
            raise
        names, cause = NO_NAMES, error.cause.removesuffix(" (read as FlatZinc)")
        with suppress(InputError):
            if names.unnamed_in(cause):
                outputs = outputs_in(text.splitlines(keepends=True))
                source_map = CompiledSourceMap(text, outputs, output_model, compilation, seconds)
                names = source_map.declared_names()
        raise InputError(names.shown(cause), source) from None  # its line is of a temporary file
    model.solver_is_assumed = solver is None
    model.description = f"compiled to {model.description}"
    if not model.variables:
        model.notes.append(_NO_VARIABLES)
    return _mapped(
        model, CompiledSourceMap(text, model.outputs, output_model, compilation, seconds)
    )


def _text_of(path: Path) -> str:
    if path.stat().st_size > MAX_FLATZINC_BYTES:
        raise InputError(f"its FlatZinc is larger than {MAX_FLATZINC_BYTES // 2**20} MiB")
    return b"".join(read_text(path)).decode(errors="replace")


def _mapped(model: FlatModel, source_map: SourceMap) -> FlatModel:
    model.source_map = source_map
    for elements in source_map.printed.values():
        for element in elements:
            if element.operand is not None and element.occurs in (None, element.operand):
                model.places[element.numbered] = element.operand
                model.places[element.label.replace(" ", "")] = element.operand
    labels = {x: label for x, label in model.labels.items() if not is_introduced(label)}
    model.labels = {**labels, **source_map.printed_names().variables}
    if model.objective is not None and is_introduced(model.objective.var):
        taken = "objective" in model.variables or source_map.may_declare("objective")
        model.labels.setdefault(model.objective.var, "_objective" if taken else "objective")
    if model.assumption is not None:
        model.assumption = model.printed_names().shown(model.assumption)
    return model
