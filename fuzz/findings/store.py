"""Saved findings: a folder for each, with all that is needed to see it again."""

import dataclasses
import hashlib
import io
import json
import os
import re
import shlex
import shutil
import sysconfig
import tempfile
from pathlib import Path
from typing import Any, Final, Literal, NamedTuple

import msgspec

from ...console.saved import read_saved
from ...models.instances import load_instance
from ...traces import InputError, Model, OutputError, TraceWriter
from ...traces.streams import read_text
from ..case import Case, Failing, FlatCase, Subject, Twin
from ..flatzinc.library import Library
from ..flatzinc.report import bug_report
from ..flatzinc.seeds import load_flat
from ..settings import Settings
from ..solvers.flatzinc import FILES, FlatZinc
from ..solvers.kinds import solver_of
from ..solvers.running import HANG
from .summary import Finding

_INDEX: Final = "finding.json"
_INSTANCE: Final = "instance.jsonl"
_BESIDE_A_CAUSE: Final = re.compile(
    r"\x1b\[[0-9;]*m|(^|\s)#.*| \([0-9,]+ variables?(, saved earlier)?\)"
)
_NAMING_THE_SOLVER: Final = (
    "fault",
    "command",
    "pumpkin",
    "solver",
    "fzn_command",
    "max_value",
    "assume_root",
    "answers_only",
    "case_timeout",
    "memory_limit",
)


class _Options(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    rules: tuple[str, ...] | None = None
    explain: dict[str, str] | None = None
    subset_limit: int | None = None
    factorise: str | None = None
    search: str | None = None
    branching: str | None = None
    minimise: str | None = None
    minimise_depth: int | None = None
    weakening: bool | None = None
    edges: bool | None = None
    decay: float | None = None
    forget: float | None = None
    forget_by: str | None = None
    restart_base: int | None = None
    restart_factor: float | None = None
    trace_level: str | None = None
    seed: int | None = None
    time_limit: float | None = None
    conflict_limit: int | None = None
    upper_bound: int | None = None


class _Twin(msgspec.Struct, forbid_unknown_fields=True):
    options: _Options
    shift: int
    mirror: bool
    permutation: int


class _Index(msgspec.Struct, forbid_unknown_fields=True):
    """Only `message` has no bearing on a replay."""

    format: Literal["lcg-finding"]
    version: Literal[1]
    cause: str
    message: str
    options: _Options
    twin: _Twin
    solver: str | None = None


class _FlatIndex(msgspec.Struct, forbid_unknown_fields=True):
    """For a solver that reads FlatZinc. Only `flags` has a bearing on a replay."""

    format: Literal["lcg-flatzinc-finding"]
    version: Literal[1]
    cause: str
    message: str
    solver: str
    flags: tuple[str, ...]
    command: str
    expected: str


class Saved(NamedTuple):
    case: Case | FlatCase
    cause: str
    solver: str | None


def saved_folders(out: Path) -> list[Path]:
    return sorted(
        {
            path.parent
            for name in (_INDEX, _INSTANCE, FILES["fzn"])
            for path in out.glob(f"[!.]*/{name}")
        }
    )


def load(folder: Path, builtins: tuple[str, ...] = ()) -> Saved:
    if (folder / FILES["fzn"]).exists():
        flat = read_saved(folder / _INDEX, _FlatIndex, "a finding", mebibytes=1)
        flat_case = FlatCase(
            load_flat(str(folder / FILES["fzn"]), Library(own=builtins)), flat.flags
        )
        return Saved(flat_case, flat.cause, flat.solver)
    index = read_saved(folder / _INDEX, _Index, "a finding", mebibytes=1)
    twin: dict[str, Any] = msgspec.to_builtins(index.twin)
    options = msgspec.to_builtins(index.options)
    case = Case(model=load_instance(folder / _INSTANCE), options=options, twin=Twin(**twin))
    return Saved(case, index.cause, index.solver)


def causes_in(known: str, builtins: tuple[str, ...]) -> list[str]:
    """A cause as it is printed, the folder of a finding, or a file with a cause on each line."""
    if os.path.isdir(known):
        return [load(Path(known), builtins).cause]
    lines = [known]
    if os.path.isfile(known):
        lines = b"".join(read_text(known)).decode(errors="replace").splitlines()
    elif " " not in known.strip() and known != HANG:
        raise InputError("is no cause, no file and no folder", known)
    return [cause for line in lines if (cause := " ".join(_BESIDE_A_CAUSE.sub("", line).split()))]


def save(out: Path, failing: Failing, settings: Settings, subject: Subject) -> Path:
    """The folder appears whole or not at all. Its name follows from the case, so none is lost."""
    solver = solver_of(subject)
    index, files = (
        _flat_files(failing, solver) if isinstance(solver, FlatZinc) else _model_files(failing)
    )
    said = {"cause": failing.cause, "message": failing.message, "solver": solver.name()}
    index = {"format": index.pop("format"), "version": 1, **said, **index}
    digest = hashlib.sha256(next(iter(files.values())) + _json(index)).hexdigest()[:8]
    folder = out / f"{re.sub('[^A-Za-z0-9]+', '-', failing.cause).strip('-')[:80]}-{digest}"
    files |= {"replay.sh": _script(settings), _INDEX: _json(index)}
    if failing.details:
        files["details.txt"] = failing.details.encode(errors="backslashreplace")
    try:
        out.mkdir(parents=True, exist_ok=True)
        if not folder.exists():
            with tempfile.TemporaryDirectory(prefix=".", dir=out) as scratch:
                Path(scratch, "new").mkdir()
                for name, content in files.items():
                    Path(scratch, "new", name).write_bytes(content)
                Path(scratch, "new", "replay.sh").chmod(0o755)
                Path(scratch, "new").rename(folder)
    except OSError as error:
        raise OutputError(f"{out}: cannot save a finding: {error.strerror or error}") from error
    return folder


_Contents = tuple[dict[str, object], dict[str, bytes]]  # of the index, and the files, model first


def _model_files(failing: Failing) -> _Contents:
    case = failing.model_case()
    files = {
        _INSTANCE: _written(case.model),
        "trace.jsonl" if failing.proved_model is None else "proof.drcp": failing.trace,
        "verdict.json": _json(failing.verdict),
    }
    if failing.proved_model is not None:
        files["proved.jsonl"] = _written(failing.proved_model)
    twin = dataclasses.asdict(case.twin)
    return {"format": "lcg-finding", "options": case.options, "twin": twin}, files


def _flat_files(failing: Failing, solver: FlatZinc) -> _Contents:
    case = failing.flat_case()
    texts, command = solver.files(case.flat), _command(failing, solver)
    texts["report.md"] = bug_report(failing, solver.name(), *[*texts.items()][-1], command)
    files = {name: text.encode(errors="backslashreplace") for name, text in texts.items()}
    files |= {FILES[solver.evidence() or "log"]: failing.trace} if failing.trace else {}
    files |= {"verdict.json": _json(failing.verdict)} if failing.verdict else {}
    index = {"flags": case.flags, "command": command, "expected": failing.expected}
    return {"format": "lcg-flatzinc-finding", **index}, files


def _command(failing: Failing, solver: FlatZinc) -> str:
    """It runs in the finding's folder, so the user's own files get their whole paths."""
    words = solver.words(failing.flat_case().flags)
    theirs = [x for x in words if x not in FILES.values() and os.path.isfile(x)]
    theirs = [x for x in theirs if x != words[0] or os.sep in x]
    words = [os.path.abspath(x) if x in theirs else x for x in words]
    if shutil.which(name := os.path.basename(words[0])) == words[0]:
        words[0] = name
    return shlex.join(words)


def discard(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def describe(
    failing: Failing, folder: Path, settings: Settings, subject: Subject, *, replayed: bool
) -> Finding:
    case, solver = failing.case, solver_of(subject)
    return Finding(
        cause=failing.cause,
        message=failing.message,
        folder=str(folder),
        variables=len((case.model if isinstance(case, Case) else case.flat).variables),
        replay=shlex.join(["fuzz-solver", "--replay", str(folder), *_flags(settings)]),
        replayed=replayed,
        command=_command(failing, solver) if isinstance(solver, FlatZinc) else None,
        expected=failing.expected or None,
    )


def _flags(settings: Settings) -> list[str]:
    flags = [word for path in settings.plugins for word in ("--plugin", os.path.abspath(path))]
    flags += [word for path in settings.builtins for word in ("--builtins", os.path.abspath(path))]
    if settings.constraints is not None:
        flags += ["--constraints", ",".join(settings.constraints)]
    for name in _NAMING_THE_SOLVER:
        value = getattr(settings, name)
        if value != getattr(Settings, name):
            flags += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
    return flags + [f"--vary={text}" for text in settings.vary]


def _script(settings: Settings) -> bytes:
    """It finds its folder wherever that is moved to, and prefers the fuzz-solver on the path."""
    scripts = shlex.quote(sysconfig.get_path("scripts"))
    lines = ["#!/bin/sh", 'finding=$(cd "$(dirname "$0")" && pwd)', f'PATH="$PATH":{scripts}']
    if (
        settings.command or settings.fzn_command or settings.solver
    ):  # it may name files relative to where it ran
        lines.append(f"cd {shlex.quote(os.getcwd())}")
    lines.append(f'exec fuzz-solver --replay "$finding" {shlex.join(_flags(settings))}'.rstrip())
    return os.fsencode("\n".join(lines) + "\n")


def _written(model: Model) -> bytes:
    file = io.BytesIO()
    TraceWriter(file, model).close()
    return file.getvalue()


def _json(content: object) -> bytes:
    return json.dumps(content, indent=1).encode() + b"\n"
