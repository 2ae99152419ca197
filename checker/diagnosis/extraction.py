"""For --extract: files for each distinct failure."""

import io
from pathlib import Path

from ...console.outputs import make_folder, write_file
from ...traces import Model, TraceWriter
from ...traces.literals import parse_literal
from ...traces.names import Names
from ...traces.records import End
from ..reports.pictures import picture_of, svg_of
from .evidence import Evidence
from .miniatures import Miniature, miniature_of


def extract(evidence: list[Evidence], model: Model, folder: Path, names: Names) -> list[str]:
    """Returns the paths. No file with other content is overwritten."""
    shapes, written = set(), []
    for one in evidence:
        failure, miniature = one.failure, miniature_of(one, model)
        if miniature is None or (shape := _shape(one, miniature)) in shapes:
            continue
        shapes.add(shape)
        files = {"jsonl": trace_of(miniature)}
        if miniature.script is not None:
            files["smt2"] = miniature.script.encode()
        if (picture := picture_of(failure, names)) is not None:
            files["svg"] = svg_of(picture)
        written += save(folder, f"line-{failure.line}-{failure.kind}", files)
    return written


def trace_of(miniature: Miniature) -> bytes:
    trace, steps = io.BytesIO(), miniature.steps
    with TraceWriter(trace, miniature.model) as writer:
        for step in steps if isinstance(steps[-1], End) else [*steps, End("unknown")]:
            writer.write(step)
    return trace.getvalue()


def save(folder: Path, stem: str, files: dict[str, bytes]) -> list[str]:
    """`files` are by suffix."""
    make_folder(folder)
    number = 1
    while True:
        name = stem if number == 1 else f"{stem}-{number}"
        paths = {folder / f"{name}.{suffix}": content for suffix, content in files.items()}
        if all(not p.exists() or (p.is_file() and p.read_bytes() == c) for p, c in paths.items()):
            break
        number += 1
    for path, content in paths.items():
        write_file(path, content)
    return list(map(str, paths))


def _shape(evidence: Evidence, miniature: Miniature) -> object:
    """The same for two explanations that differ only in their names and by a shift in time."""
    step = evidence.failure.explanation
    if step is None:
        return evidence.failure.kind, repr(miniature[:2])
    literals = [parse_literal(text) for text in (*step.reason, *filter(None, [step.lit]))]
    numbers: dict[object, int] = {x: k for k, x in enumerate(miniature.model.variables)}
    shift = next((lit.value for lit in literals if lit.y is None), 0)
    moved = [(numbers[x], numbers.get(y), op, k - (0 if y else shift)) for x, y, op, k in literals]
    constraints = [
        (c.type, [(numbers.get(x), None if x in numbers else x) for x in c.operands()])
        if c.type in ("disjunctive", "cumulative", "all_different")
        else c
        for c in miniature.model.constraints.values()
    ]
    return evidence.failure.rule, step.lit is None, repr((moved, constraints))
