"""What every command shares: exit codes, one-line errors, JSON output and progress."""

import gc
import io
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stdout, suppress
from typing import TYPE_CHECKING, Any, Final, NoReturn, TextIO

import click

from .. import __version__
from ..models.instances import load_instance
from ..models.problems import PROBLEMS
from ..traces.errors import InputError, OutputError, printable, quote
from ..traces.model import Model
from .jobs import count_jobs
from .older_trace import OlderTrace
from .repeats import listed, require_agreement

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

    _FloatType = click.ParamType[float]
else:
    _FloatType = click.ParamType  # which is generic only from click 8.4 on

BAD_INPUT: Final = 2
CRASHED: Final = 70  # not Python's 1, which is a verdict
INTERRUPTED: Final = 130
HELP_SETTINGS: Final = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
_OBJECTS_PER_COLLECTION: Final = 3_000_000  # little garbage is cyclic, and looking is dear


class Amount(_FloatType):
    """A number that is not negative. Click's ranges let `nan` through, and show `x>=0` in help."""

    def __init__(self, kind: type[float], name: str, *, zero: bool = True) -> None:
        self._kind = kind
        self.name = name
        self._zero = zero

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        with suppress(ValueError):
            amount = self._kind(str(value))
            if amount > 0 or (amount == 0 and self._zero):
                return amount
        least = "0 or more" if self._zero else "above 0"
        raise click.BadParameter(f"{quote(str(value))} is not a {self.name}, {least}.", ctx, param)


COUNT: Final = Amount(int, "whole number")
SECONDS: Final = Amount(float, "number of seconds")
TIMEOUT: Final = Amount(float, "number of seconds", zero=False)


def release() -> str:
    return f"lcgcheck {__version__}"


def version_option(*, compiled: bool) -> Callable[[Callable[..., int]], Callable[..., int]]:
    def show(context: click.Context, _: click.Parameter, wanted: bool) -> None:
        if wanted:
            click.echo(f"{release()} ({'compiled' if compiled else 'interpreted'})")
            context.exit()

    return click.option(
        "--version",
        is_flag=True,
        is_eager=True,
        expose_value=False,
        callback=show,
        help="Show the version, and whether it runs compiled or interpreted.",
    )


def jobs_option(default: int) -> Callable[[Callable[..., int]], Callable[..., int]]:
    return click.option(
        "--jobs",
        type=COUNT,
        default=default,
        show_default=True,
        callback=lambda _context, _option, jobs: count_jobs(jobs),
        metavar="N",
        help="Processes to use; 0 is one for each core.",
    )


def instance_options(function: Callable[..., int]) -> Callable[..., int]:
    problem = click.option(
        "--problem",
        type=click.Choice(list(PROBLEMS)),
        help="What the instance is, where its file could be either.",
    )
    pick = click.option(
        "--pick", metavar="NAME|N", help="One instance of a file that holds several; N is from 1."
    )
    ignore = click.option(
        "--ignore",
        metavar="A,B",
        multiple=True,
        callback=lambda _context, _option, texts: listed(texts),
        help="Parameters of a .dzn file that may be left out of the model. Repeatable.",
    )
    return problem(pick(ignore(function)))


def minizinc_options(function: Callable[..., int]) -> Callable[..., int]:
    data = click.option(
        "--data", multiple=True, metavar="FILE", help="Data for a MiniZinc model. Repeatable."
    )
    solver = click.option(
        "--solver",
        metavar="NAME",
        help="Compile a MiniZinc model with this solver's library.  [default: lcgcheck]",
    )
    return data(solver(builtins_option(function)))


def builtins_option(function: Callable[..., int]) -> Callable[..., int]:
    return click.option(
        "--builtins",
        multiple=True,
        metavar="FILE",
        help="A .mzn or .py file that says what FlatZinc builtins of your own mean. Repeatable.",
    )(function)


def load(
    instance: str,
    problem: str | None,
    pick: str | None,
    ignore: Sequence[str] = (),
    **more: Any,  # noqa: ANN401
) -> Model:
    """Load an instance, and print its notes and what had to be assumed."""
    model = load_instance(instance, problem=problem, pick=pick, ignore=ignore, **more)
    for note in filter(None, [*model.notes, model.assumption]):
        warn(f"{click.get_current_context().command.name}: note: {model.source}: {note}")
    return model


def run(command: click.Command, outcome_key: str, arguments: Sequence[str] | None) -> NoReturn:
    """Run a command that returns its exit code. With --json an error is `{outcome_key: error}`."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    line, code, older = None, BAD_INPUT, OlderTrace(arguments)
    found: Mapping[str, object] = {}
    try:
        with command.make_context(command.name, list(arguments)) as context:
            require_agreement(command, arguments)
            outcome = command.invoke(context)
        flush_output()
        gc.freeze()  # or Python would go through every object once more as it exits
        sys.exit(outcome)
    except click.exceptions.Exit as stop:
        sys.exit(stop.exit_code)
    except KeyboardInterrupt:
        message, code = "interrupted", INTERRUPTED
    except click.ClickException as error:
        message = f"{error.format_message()} (see {command.name} --help)"
    except InputError as error:
        message, line = str(error), error.line
        found = {} if error.verdict is None else error.verdict.to_json()
    except OutputError as error:
        message = str(error)
        found = {} if error.verdict is None else error.verdict.to_json()
    except MemoryError:
        message = "out of memory"
    except OSError as error:  # every other file has its own reporting
        message = f"cannot write to standard output: {error.strerror or error}"
    except Exception:
        sys.excepthook(*sys.exc_info())
        sys.exit(CRASHED)
    message += older.remark()
    warn(f"{command.name}: error: {message}")
    try:
        if "--json" in arguments:
            report = {**found, outcome_key: "error", "line": line, "message": message}
            print_json(report, sys.stderr if "-" in older.paths else None)
        flush_output()
    except OSError:  # or Python would try again as it exits, and change the exit code
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(code)


def warn(text: str) -> None:
    """One line on standard error. If that cannot be written, the work goes on."""
    with suppress(OSError):
        os.write(2, printable(text).encode(errors="backslashreplace") + b"\n")


def printing_aside() -> AbstractContextManager[object]:
    """What a user's code prints must not get into a trace or JSON."""
    return redirect_stdout(sys.stderr)


def flush_output() -> None:
    if sys.stdout is not None:
        sys.stdout.flush()


def print_json(content: Mapping[str, object], file: TextIO | None = None) -> None:
    print(json.dumps(content), file=file)


def print_list(key: str, descriptions: Mapping[str, str], as_json: bool) -> int:
    """Answer a --list flag."""
    if as_json:
        print_json({key: list(descriptions)})
    else:
        width = max(map(len, descriptions))
        click.echo("\n".join(f"{name:{width}}  {text}" for name, text in descriptions.items()))
    return 0


def console(*, stderr: bool = False) -> "Console":
    """A console that takes all strings as plain text, and leaves a closed pipe to `run`."""
    from rich.console import Console

    class PlainConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError("its reader closed the pipe")

    return PlainConsole(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_trimmed(console: "Console", renderable: "RenderableType", least_width: int = 0) -> None:
    """Without the spaces that rich fills lines with, which would follow the text into a log."""
    from rich.text import Text

    options = console.options.update_width(max(console.width, least_width))
    for segments in console.render_lines(renderable, options, pad=False):
        line = Text.assemble(*[(segment.text, segment.style or "") for segment in segments])
        line.rstrip()
        console.print(line, soft_wrap=True)


@contextmanager
def progress(*, wanted: bool = True) -> Iterator[Callable[[str], None]]:
    """A function that updates one line on standard error, if that is a terminal."""
    if not (wanted and sys.stderr is not None and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.text import Text

    with console(stderr=True).status("") as status:
        yield lambda text: status.update(Text(text))
