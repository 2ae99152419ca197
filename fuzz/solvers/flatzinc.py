"""A program that reads FlatZinc: one that MiniZinc knows, or a command."""

import re
import shlex
import signal
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Final, Literal

from ...traces import InputError
from ...traces.constraints import TYPES
from ..case import OptionArguments, WentWrongError
from ..flatzinc.calls import STANDARD_TYPES
from ..flatzinc.flat import Flat, own_builtins
from ..flatzinc.library import Configuration, Library, configuration_of
from ..flatzinc.printed import complaint
from ..flatzinc.writing import as_json, as_text
from ..strategies.choice import LEAST_MAX_VALUE
from .interface import Offer, Solver
from .programs import execute, filled, has_mark, require_program, split_words
from .running import HANG, Run

FILES: Final = {
    "fzn": "model.fzn",
    "json": "model.fzn.json",
    "log": "run.log",
    "proof": "proof.drcp",
}
_ALTERNATIVES: Final = re.compile(r"{([^{}]*,[^{}]*)}")
_KEPT_OUTPUT: Final = 2**14


class FlatZinc(Solver[Flat]):
    """Given both, the command runs, and the configuration only lends its library."""

    @cached_property
    def library(self) -> Library:
        return replace(self.configuration.library, own=self.subject.builtins)

    @cached_property
    def configuration(self) -> Configuration:
        solver, command = self.subject.solver, self.subject.fzn_command
        if command is None:
            return configuration_of(solver or "")
        words = tuple(split_words(command))
        if not (has_mark(words, "fzn") or has_mark(words, "json")):
            raise InputError("the command must hold {fzn}, or {json} for FlatZinc as JSON")
        if has_mark(words, "log") and has_mark(words, "proof"):
            raise InputError("the command may hold {log} or {proof}, but not both")
        if solver is None:
            return Configuration(f"the command {command}", words, Library())
        named = configuration_of(solver)
        return Configuration(named.title, words, named.library)

    def name(self) -> str:
        return self.configuration.title

    def constraints(self) -> tuple[str, ...]:
        return STANDARD_TYPES if self.subject.solver is None else TYPES

    def max_value(self) -> int:
        return LEAST_MAX_VALUE

    def prepare(self) -> Offer:
        require_program(self.configuration.words[0])
        self.choices()
        own_builtins(self.subject.builtins)
        return Offer({})

    def choices(self) -> tuple[tuple[str, ...], ...]:
        """For each flag that is varied, the ways to give it: `-r {1,2}` is `-r 1` or `-r 2`."""
        every = []
        for text in self.subject.vary:
            parts = [
                x.split(",") if k % 2 else [x] for k, x in enumerate(_ALTERNATIVES.split(text))
            ]
            ways = [split_words("".join(way), "the flag") for way in product(*parts)]
            every.append(tuple(shlex.join(way) for way in ways if way))
        return tuple(every)

    def evidence(self) -> Literal["log", "proof"] | None:
        """What it writes for the checker."""
        words = () if self.subject.answers_only else self.configuration.words
        return "log" if has_mark(words, "log") else "proof" if has_mark(words, "proof") else None

    def files(self, flat: Flat) -> dict[str, str]:
        """The one that it reads comes last."""
        texts = {FILES["fzn"]: as_text(flat)}
        wants_json = has_mark(self.configuration.words, "json")
        return texts | {FILES["json"]: as_json(flat)} if wants_json else texts

    def words(self, flags: Sequence[str], folder: str = "") -> list[str]:
        """Flags go where `{flags}` stands, or else before the model."""
        words = list(self.configuration.words)
        marks = ["flags"] if "{flags}" in words else ["fzn", "json"]
        place = next(k for k, word in enumerate(words) if any(has_mark([word], x) for x in marks))
        words[place : place + (marks == ["flags"])] = [
            x for flag in flags for x in shlex.split(flag)
        ]
        return filled(words, {mark: Path(folder, name) for mark, name in FILES.items()})

    def run(
        self, given: Flat, options: OptionArguments, seconds: float, *, traced: bool = False
    ) -> Run:
        """Raises RefusedError."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for name, text in self.files(given).items():
                Path(folder, name).write_text(text)
            out, err, log = (
                Path(folder, x) for x in ("out", "err", FILES[self.evidence() or "log"])
            )
            words = self.words(options["flags"], folder)
            code = execute(words, out, err, seconds, self.subject.memory_limit)
            output, errors = (
                path.read_bytes().decode(errors="replace").replace(f"{folder}/", "")
                for path in (out, err)
            )
            run = Run(log.read_bytes() if log.is_file() else b"", output=output)
        said = "\n".join(text[-_KEPT_OUTPUT:] for text in (output, errors)).strip()
        if code in (None, -signal.SIGXFSZ):
            run.trouble = WentWrongError(HANG, f"no answer after {seconds:g} s", said)
        elif code or "=====ERROR=====" in output or (errors.strip() and not output.strip()):
            run.trouble = complaint(code or 0, said)
        return run
