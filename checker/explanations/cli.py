"""The `check-explanation` command."""

import re
import sys
from collections.abc import Sequence
from typing import Final, NoReturn

import click
from rich.text import Text

from ...console import command
from ...console.outputs import write_file
from ..check import DEFAULT_QUERY_TIMEOUT
from ..cli import EXIT_CODES
from ..kernel import replay
from ..reports.pictures import picture_of, svg_of
from ..reports.terminal import STYLES, print_failure
from ..verdict import Verdict
from .single import check_explanation

_EPILOG: Final = """\b
Examples:
  check-explanation 'disjunctive([a,b],[2,2])' 'a>=-3 a<=2 b>=-1 -> b>=2'
  check-explanation '2*x+y<=z' 'x>=1 z<=5 -> y<=3'
  check-explanation 'all_different([x,y,z])' 'x<y' 'x>=1 y<=2 -> z!=1'

The exit code is 0 when valid, 1 when invalid, 2 for bad input, and 3 if the time ran out.
"""
_SAID: Final = {
    "valid": "the explanation follows from the constraints, for all integer values.",
    "invalid": "the explanation does not follow from the constraints.",
    "incomplete": "it could not be decided; a longer --query-timeout may help.",
}
_NO_OPTION: Final = re.compile(r"-(?!-[a-z]).*[<>=]", re.DOTALL)


@click.command("check-explanation", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("constraints", nargs=-1, metavar="CONSTRAINT...")
@click.argument("line", metavar="EXPLANATION")
@click.option("--picture", metavar="FILE.svg", help="Also save the picture of a counterexample.")
@click.option(
    "--query-timeout",
    type=command.TIMEOUT,
    default=DEFAULT_QUERY_TIMEOUT,
    show_default=True,
    metavar="S",
    help="Seconds after which it counts as undecided.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=not replay.__file__.endswith(".py"))
def _command(
    *,
    constraints: Sequence[str],
    line: str,
    picture: str | None,
    query_timeout: float,
    as_json: bool,
) -> int:
    """Check that EXPLANATION follows from the constraints, which are written as in MiniZinc.

    An explanation is some literals, an arrow, and a literal or false.
    """
    if not constraints:
        raise click.UsageError("give one or more constraints, and then the explanation.")
    verdict = check_explanation(constraints, line, query_timeout=query_timeout)
    if as_json:
        command.print_json(verdict.to_json())
    else:
        _print(verdict)
    if picture is not None:
        drawn = picture_of(verdict.failures[0]) if verdict.failures else None
        if drawn is None:
            command.warn(
                f"check-explanation: warning: nothing to draw, so {picture} is not written."
            )
        else:
            write_file(picture, svg_of(drawn._replace(title=line)))
    return EXIT_CODES[verdict.verdict]


def _print(verdict: Verdict) -> None:
    with command.console() as console:
        for failure in verdict.failures:
            print_failure(console, failure, "Bad explanation")
        if verdict.assumption is not None:
            console.print(verdict.assumption, soft_wrap=True)
        word = verdict.verdict
        console.print(Text.assemble((word, STYLES[word]), ": ", _SAID[word]), soft_wrap=True)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """An argument such as `-x<=3` or `-> x>=1` is no option."""
    words = sys.argv[1:] if arguments is None else arguments
    command.run(_command, "verdict", [f" {x}" if _NO_OPTION.match(x) else x for x in words])
