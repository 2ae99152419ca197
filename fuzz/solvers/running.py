"""Run the solver under test once: ours, or someone's command."""

import io
import os
import platform
import resource
import shlex
import shutil
import signal
import subprocess
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Final

from ...console.user_code import plugin_frame
from ...solver import Options, Result, solve
from ...traces import InputError, Model, TraceReader, TraceWriter
from ...traces.errors import printable, quote
from ...traces.records import End, Solution
from ..case import Answer, OptionArguments, Subject, WentWrongError
from ..faults import Fault
from .limits import WALL_FACTOR, Hang, limit_output, lower_limit, time_limit

HANG: Final = "hang"
_KEPT_OUTPUT: Final = 2**16
_QUOTED_OUTPUT: Final = 200


@dataclass
class Run:
    """A trace is kept as far as it got, even if the run ended in `trouble`."""

    trace: bytes = b""
    answer: Answer | None = None
    trouble: WentWrongError | None = None
    effort: dict[str, object] = field(default_factory=dict)  # what the same search must repeat
    proved_model: Model | None = None  # for a proof that holds no model


def guarded(work: Callable[[], None], seconds: float, who: str = "") -> WentWrongError | None:
    """Do some work, and return its crash or hang."""
    try:
        with time_limit(seconds):
            work()
    except Hang:
        return WentWrongError(who + HANG, f"no answer after {seconds:g} s", traceback.format_exc())
    except WentWrongError as error:
        return error
    except (Exception, SystemExit) as error:
        return crash_of(error, who)
    return None


def crash_of(error: BaseException, who: str = "") -> WentWrongError:
    frame = plugin_frame(error) or traceback.extract_tb(error.__traceback__)[-1]
    kind, place = type(error).__name__, os.path.basename(frame.filename)
    message = f"{kind}: {error} ({frame.filename}, line {frame.lineno})"
    details = "".join(traceback.format_exception(error))
    return WentWrongError(f"{who}crash: {kind} in {place}, {frame.name}", message, details)


def run_ours(
    fault: Fault | None, model: Model, arguments: OptionArguments, seconds: float, *, traced: bool
) -> Run:
    run, trace = Run(), io.BytesIO()
    options = Options(**arguments)

    def work() -> None:
        given = model if fault is None else fault.misread(model)
        result: Result = solve(given, options, trace=trace if traced else None)
        run.answer = Answer(result.status, result.objective, result.bound, result.values)
        run.effort = vars(replace(result, stats=replace(result.stats, seconds=0)))

    run.trouble = guarded(work, seconds)
    run.trace = trace.getvalue()
    if fault is not None and run.trace and run.trouble is None:
        run.trace = fault.rewrite(run.trace, model, options)
        run.answer = answer_in(run.trace)
    return run


def answer_in(trace: bytes) -> Answer | None:
    """The claim of a trace, with its last solution; None if it makes none."""
    values = None
    with suppress(InputError):
        for _, step in TraceReader(io.BytesIO(trace)):
            if isinstance(step, Solution):
                values = step.values
            elif isinstance(step, End):
                status = "feasible" if step.status == "exhausted" else step.status
                return Answer(
                    status if values or step.status == status else "infeasible",
                    step.objective,
                    step.bound,
                    values,
                )
    return None


def split_command(command: str) -> list[str]:
    """The words of a command, split as a shell would. No shell runs it."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"the command {quote(command)} cannot be split: {error}") from None
    if not all(any(mark in word for word in words) for mark in ("{model}", "{trace}")):
        raise InputError("the command must hold {model} and {trace}, which stand for two files")
    if shutil.which(words[0]) is None:
        place = f"seen from {os.getcwd()} on {platform.node()}"
        raise InputError(f"the program {quote(words[0])} is missing or not executable, {place}")
    return words


def run_command(subject: Subject, model: Model, seconds: float) -> Run:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        given, trace, output = (
            Path(folder, name) for name in ("model.jsonl", "trace.jsonl", "out")
        )
        TraceWriter(given, model).close()
        words = [
            word.replace("{model}", str(given)).replace("{trace}", str(trace))
            for word in split_command(subject.command or "")
        ]
        code = _execute(words, output, seconds, subject.memory_limit)
        run = Run(trace.read_bytes() if trace.is_file() else b"")
        printed = output.read_bytes()[-_KEPT_OUTPUT:].decode(errors="replace").strip()
    said = f"; its output ends: {printable(printed[-_QUOTED_OUTPUT:])}" if printed else ""
    if code in (None, -signal.SIGXCPU, 128 + signal.SIGXCPU):  # the last is a shell's report
        run.trouble = WentWrongError(HANG, f"no answer after {seconds:g} s")
    elif code:
        run.trouble = WentWrongError(
            f"crash: {ending(code)}", f"it ended with {ending(code)}{said}"
        )
    elif not run.trace:
        run.trouble = WentWrongError("no trace", f"it ended, and left no trace{said}")
    if run.trouble is not None:
        run.trouble.details = printed
    run.answer = answer_in(run.trace)
    return run


def ending(code: int) -> str:
    return f"exit code {code}" if code >= 0 else f"signal {-code} ({signal.strsignal(-code)})"


def _execute(words: list[str], output: Path, seconds: float, megabytes: int) -> int | None:
    """The exit code, or None for a time-out. Whatever the command has started ends with it."""

    def limit() -> None:
        lower_limit(resource.RLIMIT_DATA, megabytes * 2**20)
        limit_output()
        lower_limit(resource.RLIMIT_CPU, int(seconds) + 1)

    with output.open("wb") as file:
        try:
            process = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                start_new_session=True,
                preexec_fn=limit,
            )
        except OSError as error:
            raise InputError(f"{quote(words[0])} cannot be started: {error.strerror}") from None
    try:
        return process.wait(WALL_FACTOR * seconds)
    except subprocess.TimeoutExpired:
        return None
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
