"""A program that reads our model format and writes a trace."""

import tempfile
from pathlib import Path
from typing import Final

from ...solver.engine.lits import MAX_VALUE
from ...traces import InputError, Model, TraceWriter
from ...traces.errors import printable
from ..case import OptionArguments, WentWrongError
from .interface import Offer, Solver
from .programs import execute, filled, has_mark, require_program, split_words
from .running import HANG, Run, answer_in, ending

_KEPT_OUTPUT: Final = 2**16
_QUOTED_OUTPUT: Final = 200


class Command(Solver[Model]):
    def name(self) -> str:
        return f"the command {self.subject.command}"

    def constraints(self) -> tuple[str, ...]:
        return "linear", "clause", "disjunctive"

    def max_value(self) -> int:
        return MAX_VALUE

    def prepare(self) -> Offer:
        words = split_words(self.subject.command or "")
        if not (has_mark(words, "model") and has_mark(words, "trace")):
            raise InputError("the command must hold {model} and {trace}, which stand for two files")
        require_program(words[0])
        return Offer({})

    def run(
        self, given: Model, options: OptionArguments, seconds: float, *, traced: bool = False
    ) -> Run:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            model, trace, output = (Path(folder, x) for x in ("model.jsonl", "trace.jsonl", "out"))
            TraceWriter(model, given).close()
            words = filled(
                split_words(self.subject.command or ""), {"model": model, "trace": trace}
            )
            code = execute(words, output, output, seconds, self.subject.memory_limit)
            run = Run(trace.read_bytes() if trace.is_file() else b"")
            printed = output.read_bytes()[-_KEPT_OUTPUT:].decode(errors="replace").strip()
        said = f"; its output ends: {printable(printed[-_QUOTED_OUTPUT:])}" if printed else ""
        if code is None:
            run.trouble = WentWrongError(HANG, f"no answer after {seconds:g} s")
        elif code:
            how = ending(code)
            run.trouble = WentWrongError(f"crash: {how}", f"it ended with {how}{said}")
        elif not run.trace:
            run.trouble = WentWrongError("no trace", f"it ended, and left no trace{said}")
        if run.trouble is not None:
            run.trouble.details = printed
        run.answer = answer_in(run.trace)
        return run
