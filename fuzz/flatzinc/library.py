"""A solver as MiniZinc has it: its program, and its library, which says what builtins it takes."""

import json
import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Final

from ...console.minizinc_program import minizinc_folder
from ...models.minizinc.driver import compilation_of, compiled
from ...traces import InputError
from ...traces.errors import quote
from .flat import Flat
from .msc import fields_of
from .reading import trusted_flat

_COMMENT: Final = re.compile(r"%[^\n]*|/\*.*?\*/", re.DOTALL)
_PREDICATE: Final = re.compile(r"\bpredicate\s+(\w+)\s*\([^()]*\)\s*(?:::[^;=]*)?([;=])")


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


def configuration_of(solver: str) -> Configuration:
    """From an id that MiniZinc knows, or a .msc file. Raises InputError."""
    try:
        fields = fields_of(solver)
        here = Path(fields.get("configFile") or solver).absolute().parent
        words = _words(solver, fields, here)
        library = _library(fields.get("mznlib") or "", here)
        title = " ".join(str(fields[key]) for key in ("name", "version") if key in fields)
    except (AttributeError, TypeError):
        raise InputError("it is not the configuration of a solver", solver) from None
    return Configuration(title or solver, words, library)


def _words(solver: str, fields: dict[str, Any], here: Path) -> tuple[str, ...]:
    every = ["-a"] * ("-a" in fields.get("stdFlags", ["-a"]))
    program = fields.get("executable")
    reads = fields.get("inputType", "FZN" if fields.get("supportsFzn", True) else "MZN").upper()
    if not program or reads not in ("FZN", "JSON"):  # it is part of MiniZinc, or needs its help
        named = os.path.abspath(solver) if solver.endswith(".msc") else solver
        return "minizinc", "--solver", named, *every, "{fzn}"
    first, *rest = [program] if isinstance(program, str) else program
    beside = here / first
    given = "{json}" if reads == "JSON" else "{fzn}"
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


@cache
def _standard_folder() -> Path:
    return minizinc_folder("mznStdlibDir")
