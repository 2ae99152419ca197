"""A solver as MiniZinc has it: its program, and its library, which says what builtins it takes."""

import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Final

from ...models.minizinc.driver import compilation_of, compiled
from ...traces import InputError
from ...traces.errors import printable, quote
from ...traces.streams import read_text
from .flat import Flat
from .reading import trusted_flat

_COMMENT: Final = re.compile(r"%[^\n]*|/\*.*?\*/", re.DOTALL)
_PREDICATE: Final = re.compile(r"\bpredicate\s+(\w+)\s*\([^()]*\)\s*(?:::[^;=]*)?([;=])")
_LAST_COMMA: Final = re.compile(r",(?=\s*[\]}])")  # MiniZinc takes it, and JSON does not


@dataclass(frozen=True)
class Library:
    """With no `folder` it is the standard library, which decomposes every global.

    `declared` has the predicates that it leaves to the solver, and `defined` those with a body.
    """

    folder: str | None = None
    declared: frozenset[str] = frozenset()
    defined: frozenset[str] = frozenset()
    own: tuple[str, ...] = ()  # as in `Flat`

    def flatten(self, model: str, data: Sequence[str] = ()) -> str:
        """The FlatZinc of a file. Raises InputError."""
        fields = {"id": "fuzzed", "name": "fuzzed", "version": "1", "executable": "minizinc"}
        fields |= {"mznlib": self.folder} if self.folder else {}
        with tempfile.NamedTemporaryFile("w", suffix=".msc") as configuration:
            json.dump(fields, configuration)
            configuration.flush()
            with compiled(compilation_of([model, *data], configuration.name)) as (fzn, _):
                return fzn.read_text(encoding="utf-8", errors="replace")

    def flatten_text(self, text: str) -> Flat:
        """Only the globals that it names are included, which is quicker than all of them."""
        words = dict.fromkeys(re.findall(r"\b([a-z_]+)\(", text))
        words |= {"arg_max": None} if "arg_min" in words else {}  # MiniZinc 2.6 forgets it
        names = [f"{word}{end}.mzn" for word in words for end in ("", "_opt")[: 1 + ("<>" in text)]]
        includes = [f'include "{x}";\n' for x in names if (_standard_folder() / "std" / x).exists()]
        with tempfile.NamedTemporaryFile("w", suffix=".mzn") as model:
            model.write("".join(includes) + text)
            model.flush()
            return replace(trusted_flat(self.flatten(model.name)), own=self.own)


@dataclass(frozen=True)
class Configuration:
    """`words` run it on `{fzn}` or `{json}`."""

    title: str
    words: tuple[str, ...]
    library: Library


def has_minizinc() -> bool:
    return shutil.which("minizinc") is not None


def configuration_of(solver: str) -> Configuration:
    """From an id that MiniZinc knows, or a .msc file. Raises InputError."""
    text = _read(solver) if solver.lower().endswith(".msc") else _ask("--solver-json", solver)
    try:
        fields = json.loads(_LAST_COMMA.sub("", text))
        found = fields.get("extraInfo", {})
        here = Path(found.get("configFile") or solver).absolute().parent
        words = _words(solver, fields | found, here)
        library = _library(fields.get("mznlib") or "", here)
        title = " ".join(str(fields[key]) for key in ("name", "version") if key in fields)
    except json.JSONDecodeError as error:
        raise InputError(f"it is not JSON: {error.msg}", solver, error.lineno) from None
    except (AttributeError, TypeError):
        raise InputError("it is not the configuration of a solver", solver) from None
    return Configuration(title or solver, words, library)


def _words(solver: str, fields: dict[str, Any], here: Path) -> tuple[str, ...]:
    every = ["-a"] * ("-a" in fields.get("stdFlags", ["-a"]))
    program = fields.get("executable")
    if not program or not fields.get("supportsFzn", True):  # it is part of MiniZinc
        return "minizinc", "--solver", solver, *every, "{fzn}"
    first, *rest = [program] if isinstance(program, str) else program
    beside = here / first
    given = "{json}" if fields.get("inputType") == "JSON" else "{fzn}"
    return str(beside.resolve()) if beside.is_file() else first, *rest, *every, given


def _library(name: str, here: Path) -> Library:
    if not name:
        return Library()
    folder = _standard_folder() / name[2:] if name.startswith("-G") else here / name
    if not folder.is_dir():
        raise InputError(f"the solver's library {quote(str(folder))} is no folder")
    texts = [_COMMENT.sub("", path.read_text(errors="replace")) for path in folder.glob("*.mzn")]
    predicates = [pair for text in texts for pair in _PREDICATE.findall(text)]
    declared, defined = (frozenset(x for x, end in predicates if end == mark) for mark in ";=")
    return Library(str(folder.resolve()), declared, defined)


def _read(path: str) -> str:
    return b"".join(read_text(path)).decode(errors="replace")


@cache
def _standard_folder() -> Path:
    return Path(json.loads(_ask("--config-dirs"))["mznStdlibDir"])


def _ask(*words: str) -> str:
    try:
        ran = subprocess.run(
            ["minizinc", *words], stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
    except OSError as error:
        raise InputError(f"minizinc cannot be run: {error.strerror}") from None
    if ran.returncode:
        said = printable((ran.stderr or ran.stdout).strip().partition("\n")[0][:200])
        raise InputError(f"MiniZinc says: {said}; minizinc --solvers lists those that it knows")
    return ran.stdout
