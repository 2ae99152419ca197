"""The `check-trace` command."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Final, NoReturn

import click

from ..console import command
from ..console.outputs import require_no_input, require_writable_file, require_writable_folder
from ..console.stopping import Stopping, interrupt_on_sigterm
from ..console.user_code import builtins_in
from ..traces import InputError, OutputError
from ..traces.names import Names
from ..traces.streams import share_read
from .check import DEFAULT_QUERY_TIMEOUT, Interrupted, check_trace
from .kernel import replay
from .verdict import Failure, Tally, Verdict

EXIT_CODES: Final = {"valid": 0, "invalid": 1, "incomplete": 3}
_LONG_SECONDS: Final = 3.0
_EPILOG: Final = """\b
Examples:
  check-trace out.jsonl
  check-trace out.jsonl.zst --model jobshop:10x10:1 --json
  check-trace out.jsonl --report out.html --extract failures --audit
  check-trace out.jsonl --solution better.json
  check-trace run.log --model model.fzn
  check-trace proof.drcp --model model.fzn
  solve jobshop:10x10:1 --trace - | check-trace -

\b
Exit codes:
  0  valid       every step and the claim are confirmed
  1  invalid     a step or the claim is refuted
  2  error       bad usage, or a file that breaks the format
  3  incomplete  nothing is refuted, but the trace is cut off or time ran out
  70 and 130     a fault in check-trace itself, and Ctrl-C or SIGTERM
"""


@click.command("check-trace", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("trace")
@click.option(
    "--model",
    metavar="INSTANCE",
    help="The instance that a trace must be about. A log or a DRCP proof needs its FlatZinc "
    "here, or its MiniZinc model with --solver.",
)
@command.instance_options
@command.minizinc_options
@click.option("--prefix", metavar="TEXT", help="The log is the lines that start with this text.")
@click.option(
    "--skip-other-output", is_flag=True, help="Pass over lines that look like no line of a log."
)
@click.option(
    "--strict",
    is_flag=True,
    help="A log's line must follow from one constraint or from earlier lines, unless it is marked "
    "as learned.",
)
@click.option(
    "--allow-unnamed", is_flag=True, help="A log may be valid with lines that cannot be judged."
)
@click.option(
    "--all-solutions", is_flag=True, help="Chuffed ran with -a, and so blocks each solution."
)
@click.option(
    "--solution",
    metavar="FILE",
    help="Confirm a solution from elsewhere, and name the first step that cuts it off. It may be "
    "JSON, dzn, or what a FlatZinc solver prints.",
)
@click.option(
    "--assume-root",
    is_flag=True,
    help="Let explanations rely on the declared domains and on what is proved at level 0.",
)
@click.option(
    "--direct", is_flag=True, help="Give every explanation to z3 afresh, with no theorems."
)
@click.option("--first", is_flag=True, help="Stop at the first failure.")
@click.option(
    "--query-timeout",
    type=command.TIMEOUT,
    default=DEFAULT_QUERY_TIMEOUT,
    show_default=True,
    metavar="S",
    help="Seconds after which one step, or one line of a log, counts as undecided.",
)
@click.option(
    "--time-limit", type=command.TIMEOUT, metavar="S", help="Stop after this long, and report."
)
@command.jobs_option(1)
@click.option("--report", metavar="FILE.html", help="Also write one self-contained page.")
@click.option(
    "--extract", metavar="DIR", help="Save each distinct failure as a tiny trace, SMT-LIB and SVG."
)
@click.option(
    "--audit", is_flag=True, help="Say how loose each rule's explanations are, on a sample."
)
@click.option(
    "--diagnose/--no-diagnose",
    default=True,
    help="Look for repairs, and for what each failure harms. This is the default.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=not replay.__file__.endswith(".py"))
def _command(
    *,
    trace: str,
    model: str | None,
    problem: str | None,
    pick: str | None,
    ignore: Sequence[str],
    solver: str | None,
    data: Sequence[str],
    builtins: Sequence[str],
    assume_root: bool,
    report: str | None,
    extract: str | None,
    time_limit: float | None,
    as_json: bool,
    **options: Any,  # noqa: ANN401
) -> int:
    """Check every explanation, nogood and solution in TRACE, and its claim.

    TRACE is a trace, an explanation log or one of Pumpkin's DRCP proofs, plain or compressed; or
    - for standard input.
    """
    if [trace, model, options["solution"]].count("-") > 1:
        raise click.UsageError("only one of TRACE, --model and --solution can be standard input.")
    if model is None and (problem is not None or pick is not None or ignore):
        raise click.UsageError("--problem, --pick and --ignore need --model.")
    if model is None and (solver or data or builtins):
        raise click.UsageError("--solver, --data and --builtins need --model.")
    if report is not None:
        require_no_input("--report", report, [trace, model, options["solution"], *data, *builtins])
        if not report.lower().endswith((".html", ".htm")):
            raise click.UsageError("--report writes HTML, so its file's name must end in .html.")
        require_writable_file(report)
    if extract is not None:
        require_writable_folder(Path(extract))
    stopping = Stopping(time_limit)
    interrupt_on_sigterm()
    given = None
    if model is not None:
        with command.printing_aside():
            own = builtins_in(builtins)
            given = stopping.attempt(
                lambda: command.load(
                    model, problem, pick, ignore, solver=solver, data=data, builtins=own
                )
            )
        if given is None:
            return _stopped_while_loading(stopping, as_json)
    printer = _Printer(as_json=as_json, assume_root=assume_root)
    try:
        with command.progress() as show:
            verdict = check_trace(
                trace,
                model=given,
                assume_root=assume_root,
                time_limit=time_limit and max(time_limit - stopping.seconds(), 1e-3),
                report=report,
                extract=extract,
                progress=lambda line: show(_so_far(line, share_read(trace))),
                on_failure=printer.found,
                **options,
            )
        code = EXIT_CODES[verdict.verdict]
    except Interrupted as interrupted:
        verdict, code = interrupted.verdict, command.INTERRUPTED
    except (InputError, OutputError) as error:
        if not as_json and error.verdict is not None and printer.is_worth_showing(error.verdict):
            printer.report(error.verdict)
        raise
    printer.report(verdict)
    return code


def _stopped_while_loading(stopping: Stopping, as_json: bool) -> int:
    cause = "interrupted" if stopping.interrupted else "the time limit ran out"
    verdict = Verdict(
        verdict="incomplete",
        claim=None,
        failures=[],
        failure_count=0,
        undecided=[],
        unfinished=f"{cause} while the model was read",
        nogoods=Tally(),
        solutions=Tally(),
    )
    _Printer(as_json=as_json, assume_root=False).report(verdict)
    return command.INTERRUPTED if stopping.interrupted else EXIT_CODES["incomplete"]


class _Printer:
    """A log's failures are printed in full as they are found. Those of a trace are better told at
    the end, so a long check only mentions them on standard error, as it does under --json."""

    def __init__(self, *, as_json: bool, assume_root: bool) -> None:
        self._as_json, self._assume_root = as_json, assume_root
        self._started = time.monotonic()
        self._printed: set[int] = set()

    def found(self, failure: Failure, names: Names, is_final: bool) -> None:
        if is_final and not self._as_json:
            from .reports.terminal import print_failure

            with command.console() as console:
                print_failure(console, failure, None, names)
            command.flush_output()
            self._printed.update([failure.line, *(failure.with_lines or ())])
        elif time.monotonic() > self._started + _LONG_SECONDS:
            command.warn(f"check-trace: line {failure.line}: {names.shown(failure.message)}")

    def is_worth_showing(self, verdict: Verdict) -> bool:
        return bool(verdict.failures or verdict.rules)

    def report(self, verdict: Verdict) -> None:
        if self._as_json:
            command.print_json(verdict.to_json())
            return
        from .reports.terminal import print_report  # rich takes as long to load as a small check

        with command.console() as console:  # one write, so that `| head` cuts nothing short
            print_report(console, verdict, assume_root=self._assume_root, printed=self._printed)


def _so_far(line: int, share: float | None) -> str:
    return f"checking line {line:,}" + ("" if share is None else f", {int(100 * share)}%")


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "verdict", arguments)
