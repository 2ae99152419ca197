"""Load FlatZinc together with the modeller's names, or a MiniZinc model by compiling it."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ...traces.errors import InputError
from ...traces.limits import MAX_FLATZINC_BYTES
from ...traces.names import is_introduced
from ...traces.streams import read_text
from ..flatzinc.model import FlatModel
from ..flatzinc.own_builtins import OwnBuiltins
from ..flatzinc.reader import read_flatzinc
from .compiled_source_map import CompiledSourceMap
from .driver import compilation_of, compiled
from .source_map import SourceMap


def load_flatzinc(text: str, name: str, builtins: OwnBuiltins) -> FlatModel:
    """`name` is its file. MiniZinc writes the output model of `m.fzn` to `m.ozn`."""
    model = read_flatzinc(text, name, builtins)
    ozn = ""
    stem = Path(name).name.removesuffix(".gz").removesuffix(".zst").removesuffix(".json")
    beside = Path(name).parent / f"{stem.removesuffix('.fzn')}.ozn"
    with suppress(InputError, OSError):
        if beside.is_file():
            ozn = _text_of(beside)
    return _mapped(model, SourceMap(text, model.outputs, ozn))


def load_minizinc(
    name: str, data: Sequence[str], solver: str | None, builtins: OwnBuiltins
) -> FlatModel:
    compilation = compilation_of([name, *data], solver)
    started = time.monotonic()
    with compiled(compilation) as (fzn, ozn):
        seconds = time.monotonic() - started
        text, output_model = _text_of(fzn), _text_of(ozn)
    model = read_flatzinc(text, f"{' '.join([name, *data])} as FlatZinc", builtins)
    model.solver_is_assumed = solver is None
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
        taken = "objective" in model.variables or "objective" in model.places
        model.labels.setdefault(model.objective.var, "_objective" if taken else "objective")
    if model.assumption is not None:
        model.assumption = model.printed_names().shown(model.assumption)
    return model
