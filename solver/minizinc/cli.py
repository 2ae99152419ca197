"""The `fzn-lcgcheck` command, which speaks MiniZinc's protocol for FlatZinc solvers."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Final, NoReturn

import click
from click.core import ParameterSource

from ...console import command
from ...console.repeats import given_twice
from ...console.stopping import Stopping, interrupt_on_sigterm
from ...console.user_code import blame_plugin, builtins_in
from ...models.flatzinc.model import FlatModel
from ...traces import InputError
from ..flags import option_flags, plugin_flag, warn_about
from ..options import Options
from ..outputs import require_fit_for_trace
from ..plugins import run_plugins
from ..solving import COMPILED, mark_unread
from .answer import Answer
from .origin import minizinc_inputs
from .registration import register

_EPILOG: Final = """\b
Examples:
  fzn-lcgcheck --register
  minizinc --solver lcgcheck model.mzn data.dzn --trace out.jsonl
  fzn-lcgcheck -a -t 10000 model.fzn
"""


@click.command("fzn-lcgcheck", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("flatzinc", required=False)
@click.option("--register", "registering", is_flag=True, help="Make MiniZinc know this solver.")
@click.option("-a", "every", is_flag=True, help="Print all solutions, or each better one.")
@click.option("-i", "improving", is_flag=True, help="Print each better solution.")
@click.option(
    "-n",
    "most",
    type=command.COUNT,
    metavar="N",
    help="Stop after N solutions, or N ever better ones.",
)
@click.option(
    "-t",
    "milliseconds",
    type=command.COUNT,
    metavar="MS",
    help="Stop after this long, reading included.",
)
@click.option("-r", "random_seed", type=int, metavar="N", help="The same as --seed.")
@click.option("-s", "statistics", is_flag=True, help="Print statistics.")
@click.option(
    "-f", "free", is_flag=True, help="Alternate the model's search with the solver's own."
)
@click.option("-p", metavar="N", expose_value=False, help="No effect: it runs on one core.")
@click.option("-v", is_flag=True, expose_value=False, help="No effect.")
@click.option("--trace", metavar="FILE", help="Write a trace; .gz and .zst compress.")
@option_flags
@plugin_flag
@command.builtins_option
@command.version_option(compiled=COMPILED)
def _command(
    *,
    flatzinc: str | None,
    registering: bool,
    every: bool,
    improving: bool,
    most: int | None,
    milliseconds: int | None,
    random_seed: int | None,
    statistics: bool,
    free: bool,
    trace: str | None,
    plugins: Sequence[str],
    builtins: Sequence[str],
    **settings: Any,  # noqa: ANN401
) -> int:
    """Solve FLATZINC, and answer as MiniZinc expects. For JSON or a chart, use solve."""
    if registering:
        click.echo(f"wrote {register()}")
        return 0
    if flatzinc is None:
        raise click.UsageError("give a FlatZinc file, or --register.")
    if trace == "-":
        raise click.UsageError("standard output carries the solutions, so --trace needs a file.")
    if trace:
        require_fit_for_trace(trace, flatzinc, [*plugins, *builtins])
    source_of = click.get_current_context().get_parameter_source
    if source_of("annotations") is not ParameterSource.COMMANDLINE:
        settings["annotations"] = "alternate" if free else "follow"
    if random_seed is not None:
        if source_of("seed") is ParameterSource.COMMANDLINE and settings["seed"] != random_seed:
            raise given_twice("the seed, by -r and --seed,", random_seed, settings["seed"])
        settings["seed"] = random_seed
    limits = [milliseconds / 1000 if milliseconds else None, settings["time_limit"]]
    stopping = Stopping(min((limit for limit in limits if limit is not None), default=None))
    answer, trace = Answer(stopping, most or None), trace or None
    # A signal is how MiniZinc keeps a time limit, so being stopped by one is no error.
    with suppress(KeyboardInterrupt), command.printing_aside():
        loaded = stopping.attempt(lambda: _load(flatzinc, plugins, builtins, settings))
        if loaded is None:
            mark_unread(trace, minizinc_inputs() or flatzinc)
        else:
            model, options = loaded
            try:
                if model.objective is None:
                    answer.satisfy(model, options, trace, each=every or most is not None)
                else:
                    answer.optimise(model, options, trace, each=every or improving or bool(most))
            except Exception as error:
                raise blame_plugin(error) or error from None
    with stopping.deferring_interrupt():
        answer.finish(statistics=statistics)
    return 0


def _load(
    flatzinc: str, plugins: Sequence[str], builtins: Sequence[str], settings: dict[str, Any]
) -> tuple[FlatModel, Options]:
    interrupt_on_sigterm()
    added = run_plugins(plugins)
    options = Options(**settings)
    model = command.load(
        flatzinc, None, None, builtins={**builtins_in(builtins), **added.builtins()}
    )
    if not isinstance(model, FlatModel):
        raise InputError("it is not FlatZinc; solve reads other files", model.source)
    if inputs := minizinc_inputs():
        model.description = f"{inputs} as {model.description}"
    warn_about(model, options, added)
    return model, options


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)
