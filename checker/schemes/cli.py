"""The `check-rule` command."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Final, NoReturn

import click

from ...console import command
from ...console.outputs import require_writable_folder
from ...console.user_code import blame_plugin, read_plugin, run_file
from ...models.collected import COLLECTED
from ...models.schemes.scheme import Definition
from ...traces import InputError
from ...traces.errors import printable
from ..check import DEFAULT_QUERY_TIMEOUT
from ..kernel import replay
from ..reports.terminal import print_failure
from .errata import ERRATA
from .examining import BUILT_IN, MAX_TASKS, RuleVerdict, built_in_name, verdict_of
from .papers import SOUND
from .proving import Proof, prove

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
    type=click.IntRange(1, MAX_TASKS),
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
    verdict = next(v for v in _EXIT_CODES if any(report.verdict == v for report in reports))
    if as_json:
        command.print_json(
            {"verdict": verdict, "tasks": tasks, "schemes": [r.to_json() for r in reports]}
        )
    else:
        _print(reports)
    return _EXIT_CODES[verdict]


def _schemes_of(target: str) -> dict[str, list[Definition]]:
    if not (os.path.isfile(target) or target.endswith(".py")):
        name = built_in_name(target, "no file and ")
        return {name: BUILT_IN[name]}
    with command.printing_aside(), COLLECTED.meanwhile() as made:
        names = vars(run_file(target, read_plugin(target)))
    found = {name: [value] for name, value in names.items() if isinstance(value, Definition)}
    for number, definition in enumerate((x for x in made if isinstance(x, Definition)), 1):
        if [definition] not in found.values():
            name = getattr(definition.function, "__name__", "scheme").strip("<>")
            found[f"{name}-{number}"] = [definition]
    if not found:
        raise InputError("it defines no scheme; put @scheme before a function", target)
    return found


def _examined(
    name: str, definitions: list[Definition], source: str, tasks: int, timeout: float, out: Path
) -> RuleVerdict:
    proofs = [_proof(definition, source, tasks, timeout) for definition in definitions]
    said = verdict_of(name, definitions, proofs, tasks, out)
    if said.vacuous:
        command.warn(
            f"check-rule: warning: the premises of {name} never hold, so this proves nothing."
        )
    return said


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


def _print(reports: list[RuleVerdict]) -> None:
    from rich.text import Text

    with command.console() as console:
        for index, report in enumerate(reports):
            console.print(end="\n" * bool(index))
            if (failure := report.failure) is not None:
                where = f"line {failure.line} of the saved trace"
                print_failure(
                    console,
                    replace(failure, within_domains=None),
                    f"{report.name}: bad {failure.kind}, at {where}",
                )
            if example := report.counterexample:
                for name, values in (example["tasks"] | {"where": example["integers"]}).items():
                    if text := "  ".join(f"{key}={value}" for key, value in values.items()):
                        console.print(f"  {name:9}  {printable(text)}", soft_wrap=True)
                console.print(
                    f"  {'saved':9}  {printable(' '.join(example['files']))}\n", soft_wrap=True
                )
            verdict = report.verdict, _STYLES[report.verdict]
            console.print(Text.assemble(verdict, ": ", printable(report.message)), soft_wrap=True)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "verdict", arguments)
