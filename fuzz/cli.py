"""The `fuzz-solver` command."""

import secrets
import signal
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Final, NoReturn

import click

from ..console import command
from ..console.outputs import require_writable_folder, write_file
from ..console.repeats import listed
from ..solver.solving import COMPILED
from .campaign.run import Interrupted, fuzz, replay, shrink
from .faults import FAULTS
from .findings import reports
from .findings.summary import Summary
from .settings import Settings
from .solvers.limits import require_posix

_EPILOG: Final = """\b
Examples:
  fuzz-solver --time 600 --jobs 0
  fuzz-solver --fault lifted-window
  fuzz-solver --plugin my_strategy.py
  fuzz-solver --solver gecode
  fuzz-solver --fzn-command 'my-solver -a {fzn} --log {log}' --vary '--explain {eager,lazy}'
  fuzz-solver --solver gecode --shrink large.fzn
  fuzz-solver --pumpkin
  fuzz-solver --command './my-solver {model} {trace}' --constraints disjunctive

The exit code is 0 when clean, 1 on a finding, 2 for bad input, 70 for a fault in the fuzzer,
and 130 after Ctrl-C.
"""


def _report_file(
    _context: click.Context, _option: click.Parameter, path: Path | None
) -> Path | None:
    if path is not None and not path.exists():
        if not path.parent.is_dir():
            raise click.BadParameter(f"there is no folder {path.parent}.")
        require_writable_folder(path.parent)
    return path


_FILE: Final = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command("fuzz-solver", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.option(
    "--time", type=command.SECONDS, metavar="S", help="Look for this long.  [default: 60]"
)
@click.option("--examples", type=command.COUNT, metavar="N", help="Stop after N new cases.")
@click.option("--first", is_flag=True, help="Stop at the first finding.")
@click.option("--seed", type=int, metavar="N", help="Repeat a run.  [default: a fresh one]")
@command.jobs_option(Settings.jobs)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "--out",
    default=Settings.out,
    show_default=True,
    metavar="DIR",
    help="Where findings are saved. Those already there are replayed first.",
)
@click.option("--replay", "saved", metavar="DIR", help="Only run this one saved finding.")
@click.option(
    "--database",
    type=click.Path(file_okay=False, writable=True),
    metavar="DIR",
    help="Keep hypothesis's best examples here, for the next run to start from.",
)
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py",
    help="Fuzz your own propagators and strategies. Repeatable.",
)
@click.option("--solver", metavar="ID|FILE.msc", help="Fuzz a FlatZinc solver that MiniZinc knows.")
@click.option(
    "--fzn-command",
    metavar="'CMD -a {fzn}'",
    help="Fuzz a program that reads FlatZinc at {fzn}, or as JSON at {json}. What it writes to "
    "{log} or {proof} is checked too. With --solver, it gets the globals of that one's library.",
)
@click.option(
    "--vary",
    multiple=True,
    metavar="'FLAG {A,B}'",
    help="Give a FlatZinc solver this flag in some of the cases. Repeatable.",
)
@click.option(
    "--builtins",
    multiple=True,
    metavar="FILE.py",
    help="Functions that say what its own builtins mean, as for check-trace. Repeatable.",
)
@click.option(
    "--model", metavar="FILE", help="Make its cases from your own MiniZinc or FlatZinc model."
)
@click.option("--data", multiple=True, metavar="FILE", help="Data for that model. Repeatable.")
@click.option(
    "--shrink", "large", metavar="MODEL.fzn", help="Only reduce this model, on which it fails."
)
@click.option(
    "--known",
    multiple=True,
    metavar="CAUSE|DIR|FILE",
    help="Only count this cause, that of this saved finding, or those on the lines of this file. "
    "Repeatable.",
)
@click.option(
    "--command",
    metavar="'CMD {model} {trace}'",
    help="Fuzz a program that reads a model and writes a trace.",
)
@click.option("--pumpkin", is_flag=True, help="Fuzz Pumpkin, and check its DRCP proofs.")
@click.option(
    "--constraints",
    multiple=True,
    callback=lambda _context, _option, texts: listed(texts) or None,
    metavar="A,B",
    help="The types to try, of all that the checker knows. The default is all; for a plug-in, "
    "those that it is for; for --command, linear, clause and disjunctive; for "
    "--fzn-command alone, those of the standard builtins. Repeatable.",
)
@click.option(
    "--max-value",
    type=int,
    metavar="N",
    help="Keep variables within -N and N.  [default: 10^12; for Pumpkin and FlatZinc, 1000]",
)
@click.option("--assume-root", is_flag=True, help="Check traces as check-trace --assume-root does.")
@click.option(
    "--case-timeout",
    type=command.TIMEOUT,
    default=Settings.case_timeout,
    show_default=True,
    metavar="S",
    help="CPU seconds after which a solver's run is a hang.",
)
@click.option(
    "--memory-limit",
    type=int,
    default=Settings.memory_limit,
    show_default=True,
    metavar="MB",
    help="The most that a solver may allocate.",
)
@click.option("--fault", metavar="NAME", help="Plant a fault in the solver. Implies --first.")
@click.option("--list-faults", is_flag=True, help="List the faults that can be planted.")
@click.option("--answers-only", is_flag=True, help="Check no trace; only compare final answers.")
@click.option("--require-all-rules", is_flag=True, help="Exit with 1 if some rule never fired.")
@click.option("--junit", type=_FILE, callback=_report_file, help="Also write JUnit XML.")
@click.option(
    "--markdown", type=_FILE, callback=_report_file, help="Also write a Markdown summary."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=COMPILED)
def _command(
    *,
    saved: str | None,
    large: str | None,
    list_faults: bool,
    require_all_rules: bool,
    junit: Path | None,
    markdown: Path | None,
    as_json: bool,
    **arguments: Any,  # noqa: ANN401
) -> int:
    """Feed small instances to a solver and its traces to the checker, and save the smallest
    instance that goes wrong for each cause.
    """
    if list_faults:
        return command.print_list("faults", {k: f.description for k, f in FAULTS.items()}, as_json)
    require_posix()
    if require_all_rules and arguments["answers_only"]:
        raise click.UsageError("with --answers-only no rule is seen to fire.")
    if large is not None and (saved is not None or arguments["model"] is not None):
        raise click.UsageError("--shrink goes with neither --replay nor --model.")
    hunting, fresh = saved is None and large is None, arguments["seed"] is None
    arguments["model"] = arguments["model"] or large
    if fresh:
        arguments["seed"] = secrets.randbits(32) if hunting else 0
    settings = Settings(**arguments)
    for number in (signal.SIGTERM, signal.SIGHUP):  # a cancelled job keeps its findings too
        if signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    if fresh and hunting:  # now, so that a run that is killed can still be repeated
        command.warn(f"fuzz-solver: seed {settings.seed}")
    try:
        with command.progress() as show:
            if large is not None:
                summary = shrink(large, settings, progress=lambda so_far: show(_so_far(so_far)))
            elif saved is None:
                summary = fuzz(settings, progress=lambda so_far: show(_so_far(so_far)))
            else:
                summary = replay(saved, settings)
        code = int(bool(summary.findings or (require_all_rules and summary.never_fired)))
    except Interrupted as interrupted:
        summary, code = interrupted.summary, command.INTERRUPTED
    _write(junit, reports.junit(summary, require_all_rules=require_all_rules))
    _write(markdown, reports.markdown(summary))
    if as_json:
        command.print_json(summary.to_json())
    else:
        with command.console() as console:
            reports.print_summary(console, summary)
    return code


def _so_far(summary: Summary) -> str:
    return f"{summary.seconds:.0f} s, {summary.examples:,} cases, {len(summary.findings)} found"


def _write(path: Path | None, content: bytes) -> None:
    if path is not None:
        write_file(path, content)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)
