"""The `check-rule` command."""

import io
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Final, NoReturn

import click

from ...console import command
from ...console.outputs import require_writable_folder
from ...console.user_code import blame_plugin, read_plugin, run_file
from ...traces import InputError
from ...traces.errors import counted, printable, quote
from ..check import DEFAULT_QUERY_TIMEOUT, check_trace
from ..diagnosis.extraction import save, trace_of
from ..kernel import replay
from ..reports.pictures import picture_of, svg_of
from ..reports.terminal import print_failure
from ..verdict import Failure
from .counterexample import miniature_of
from .errata import ERRATA
from .papers import SOUND
from .proving import Proof, Refutation, prove
from .scheme import Definition, collecting

_BUILT_IN: Final = SOUND | {name: [definition] for name, definition in ERRATA.items()}
_EXIT_CODES: Final = {"refuted": 1, "incomplete": 3, "proved": 0}  # the worst first
_STYLES: Final = {"proved": "bold green", "refuted": "bold red", "incomplete": "bold yellow"}
_EPILOG: Final = """\b
Examples:
  check-rule edge-finding=window --tasks 6
  check-rule detectable-precedences=lifted-window
  check-rule my_scheme.py

The exit code is 0 when proved, 1 with a counterexample, 2 for bad input, and 3 if z3 gave up.
"""


@click.command("check-rule", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("target", metavar="NAME|FILE.py", required=False)
@click.option(
    "--tasks",
    type=click.IntRange(1, 12),
    default=5,
    show_default=True,
    metavar="N",
    help="Prove it for up to N tasks, the pruned one included.",
)
@click.option("--list", "listing", is_flag=True, help="List the built-in schemes.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="counterexamples",
    show_default=True,
    metavar="DIR",
    help="Where a counterexample is saved, as a trace and a picture.",
)
@click.option(
    "--query-timeout",
    type=command.TIMEOUT,
    default=DEFAULT_QUERY_TIMEOUT,
    show_default=True,
    metavar="S",
    help="Seconds for each size.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=not replay.__file__.endswith(".py"))
def _command(
    *, target: str | None, tasks: int, listing: bool, out: Path, query_timeout: float, as_json: bool
) -> int:
    """Prove an explanation scheme for all integer bounds and durations, on up to N tasks.

    NAME is a built-in RULE=STRATEGY. FILE.py has schemes of your own.
    """
    if listing:
        notes = {name: f"unsound: {d.function.__doc__}" for name, d in ERRATA.items()}
        return command.print_list("schemes", dict.fromkeys(SOUND, "sound") | notes, as_json)
    if target is None:
        raise click.UsageError("give a NAME or a FILE.py, or --list.")
    schemes = _schemes_of(target)
    require_writable_folder(out)
    with command.progress() as show:
        reports = []
        for name, definitions in schemes.items():
            show(f"proving {name}")
            reports.append(_examined(name, definitions, target, tasks, query_timeout, out))
    verdict = next(v for v in _EXIT_CODES if any(report["verdict"] == v for report, _ in reports))
    if as_json:
        command.print_json({"verdict": verdict, "tasks": tasks, "schemes": [r for r, _ in reports]})
    else:
        _print(reports)
    return _EXIT_CODES[verdict]


def _schemes_of(target: str) -> dict[str, list[Definition]]:
    if target in _BUILT_IN and not os.path.isfile(target):
        return {target: _BUILT_IN[target]}
    if not (os.path.isfile(target) or target.endswith(".py")):
        close = [name for name in _BUILT_IN if target in name.split("=")]
        if len(close) == 1:
            return {close[0]: _BUILT_IN[close[0]]}
        advice = f"choose from {', '.join(close)}" if close else "--list names them"
        raise InputError(f"{quote(target)} is no file and no built-in scheme; {advice}")
    with command.printing_aside(), collecting() as made:
        names = vars(run_file(target, read_plugin(target)))
    found = {name: [value] for name, value in names.items() if isinstance(value, Definition)}
    for number, definition in enumerate(made, 1):
        if [definition] not in found.values():
            name = getattr(definition.function, "__name__", "scheme").strip("<>")
            found[f"{name}-{number}"] = [definition]
    if not found:
        raise InputError("it defines no scheme; put @scheme before a function", target)
    return found


def _examined(
    name: str, definitions: list[Definition], source: str, tasks: int, timeout: float, out: Path
) -> tuple[dict[str, Any], Failure | None]:
    """What to print as JSON, and the checker's own finding on any counterexample."""
    proofs = [_proof(definition, source, tasks, timeout) for definition in definitions]
    if not any(proof.instances for proof in proofs):
        raise InputError(f"{name} needs more than {counted(tasks, 'task')}; raise --tasks")
    report: dict[str, Any] = {"name": name, "instances": sum(p.instances for p in proofs)}
    for definition, proof in zip(definitions, proofs, strict=True):
        if proof.refutation is not None:
            more, failure = _counterexample(name, definition, proof.refutation, out)
            message = f"{name} fails on {counted(proof.tasks, 'task')}, and on no fewer."
            return report | {"verdict": "refuted", "message": message, **more}, failure
    if stuck := [proof.tasks for proof in proofs if proof.verdict == "incomplete"]:
        message = (
            f"z3 could not decide {name} for {counted(min(stuck), 'task')}; it holds for fewer."
        )
        return report | {"verdict": "incomplete", "message": message}, None
    message = (
        f"{name} holds for all integer values, on up to {counted(tasks, 'task')}. "
        "That says nothing of more tasks."
    )
    vacuous = not any(proof.applies for proof in proofs)
    if vacuous:
        command.warn(
            f"check-rule: warning: the premises of {name} never hold, so this proves nothing."
        )
        message = (
            f"{name} holds on up to {counted(tasks, 'task')}, but only because it never applies."
        )
    return report | {"verdict": "proved", "message": message, "vacuous": vacuous}, None


def _proof(definition: Definition, source: str, tasks: int, timeout: float) -> Proof:
    try:
        with command.printing_aside():
            return prove(definition, tasks, timeout)
    except (Exception, SystemExit) as error:
        if (blamed := blame_plugin(error)) is None and not isinstance(
            error, ValueError | TypeError
        ):
            raise
        line = getattr(getattr(definition.function, "__code__", None), "co_firstlineno", None)
        raise blamed or InputError(str(error), source, line) from None


def _counterexample(
    name: str, definition: Definition, refutation: Refutation, out: Path
) -> tuple[dict[str, Any], Failure | None]:
    trace = trace_of(miniature_of(refutation, definition.constraint, name))
    failures = check_trace(io.BytesIO(trace)).failures
    failure = next(
        (f for f in failures if f.kind == "explanation"), failures[-1] if failures else None
    )
    picture = None if failure is None else picture_of(failure)
    files = {"jsonl": trace} | ({} if picture is None else {"svg": svg_of(picture)})
    shown = {"disjunctive": ("est", "lst", "p"), "cumulative": ("est", "lst", "p", "demand")}
    parts, values = shown.get(definition.constraint, ("est", "lst")), refutation.values
    integers = refutation.stated.integers + ["the capacity"] * ("demand" in parts)
    counterexample = {
        "tasks": {
            j.name: {p: values[f"{j.name}.{p}"] for p in parts} for j in refutation.stated.tasks
        },
        "integers": {x.removeprefix("the "): values[x] for x in integers},
        "failure": failure and failure.to_json(),
        "files": save(out, re.sub(r"\W+", "-", name)[:100], files),
    }
    return {"counterexample": counterexample}, failure


def _print(reports: list[tuple[dict[str, Any], Failure | None]]) -> None:
    from rich.text import Text

    with command.console() as console:
        for index, (report, failure) in enumerate(reports):
            console.print(end="\n" * bool(index))
            if failure is not None:
                where = f"line {failure.line} of the saved trace"
                print_failure(
                    console,
                    replace(failure, within_domains=None),
                    f"{report['name']}: bad {failure.kind}, at {where}",
                )
            if example := report.get("counterexample"):
                for name, values in (example["tasks"] | {"where": example["integers"]}).items():
                    if text := "  ".join(f"{key}={value}" for key, value in values.items()):
                        console.print(f"  {name:9}  {printable(text)}", soft_wrap=True)
                console.print(
                    f"  {'saved':9}  {printable(' '.join(example['files']))}\n", soft_wrap=True
                )
            verdict = report["verdict"], _STYLES[report["verdict"]]
            console.print(
                Text.assemble(verdict, ": ", printable(report["message"])), soft_wrap=True
            )


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "verdict", arguments)
