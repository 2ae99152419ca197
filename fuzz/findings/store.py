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
from ...traces import Model, OutputError, TraceWriter
from ..case import Case, Failing, Twin
from ..settings import Settings
from .summary import Finding

_INDEX: Final = "finding.json"
_INSTANCE: Final = "instance.jsonl"
_NAMING_THE_SOLVER: Final = (
    "fault",
    "command",
    "pumpkin",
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


class Saved(NamedTuple):
    case: Case
    cause: str
    solver: str | None


def saved_folders(out: Path) -> list[Path]:
    return sorted(
        {path.parent for name in (_INDEX, _INSTANCE) for path in out.glob(f"[!.]*/{name}")}
    )


def solver_of(settings: Settings) -> str:
    """Which solver it is, for a person to read."""
    if settings.command is not None:
        return f"the command {settings.command}"
    if settings.pumpkin:
        return "Pumpkin"
    additions = [f"the plug-in {os.path.basename(path)}" for path in settings.plugins]
    additions += [f"the fault {settings.fault}"] if settings.fault else []
    return " with ".join(["our solver", *additions])


def load(folder: Path) -> Saved:
    index = read_saved(folder / _INDEX, _Index, "a finding", mebibytes=1)
    twin: dict[str, Any] = msgspec.to_builtins(index.twin)
    options = msgspec.to_builtins(index.options)
    case = Case(model=load_instance(folder / _INSTANCE), options=options, twin=Twin(**twin))
    return Saved(case, index.cause, index.solver)


def save(out: Path, failing: Failing, settings: Settings) -> Path:
    """The folder appears whole or not at all. Its name follows from the case, so none is lost."""
    instance = _written(failing.case.model)
    index = {
        "format": "lcg-finding",
        "version": 1,
        "cause": failing.cause,
        "message": failing.message,
        "solver": solver_of(settings),
        "options": failing.case.options,
        "twin": dataclasses.asdict(failing.case.twin),
    }
    digest = hashlib.sha256(instance + _json(index)).hexdigest()[:8]
    folder = out / f"{re.sub('[^A-Za-z0-9]+', '-', failing.cause).strip('-')[:80]}-{digest}"
    files = {
        _INSTANCE: instance,
        "trace.jsonl" if failing.proved_model is None else "proof.drcp": failing.trace,
        "verdict.json": _json(failing.verdict),
        "replay.sh": _script(settings),
        _INDEX: _json(index),
    }
    if failing.proved_model is not None:
        files["proved.jsonl"] = _written(failing.proved_model)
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


def discard(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def describe(failing: Failing, folder: Path, settings: Settings, *, replayed: bool) -> Finding:
    return Finding(
        cause=failing.cause,
        message=failing.message,
        folder=str(folder),
        variables=len(failing.case.model.variables),
        replay=shlex.join(["fuzz-solver", "--replay", str(folder), *_flags(settings)]),
        replayed=replayed,
    )


def _flags(settings: Settings) -> list[str]:
    flags = [word for path in settings.plugins for word in ("--plugin", os.path.abspath(path))]
    if settings.constraints is not None:
        flags += ["--constraints", ",".join(settings.constraints)]
    for name in _NAMING_THE_SOLVER:
        value = getattr(settings, name)
        if value != getattr(Settings, name):
            flags += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
    return flags


def _script(settings: Settings) -> bytes:
    """It finds its folder wherever that is moved to, and prefers the fuzz-solver on the path."""
    scripts = shlex.quote(sysconfig.get_path("scripts"))
    lines = ["#!/bin/sh", 'finding=$(cd "$(dirname "$0")" && pwd)', f'PATH="$PATH":{scripts}']
    if settings.command is not None:  # it may name files relative to where it ran
        lines.append(f"cd {shlex.quote(os.getcwd())}")
    lines.append(f'exec fuzz-solver --replay "$finding" {shlex.join(_flags(settings))}'.rstrip())
    return os.fsencode("\n".join(lines) + "\n")


def _written(model: Model) -> bytes:
    file = io.BytesIO()
    TraceWriter(file, model).close()
    return file.getvalue()


def _json(content: object) -> bytes:
    return json.dumps(content, indent=1).encode() + b"\n"
