"""An option that is given twice. Click would keep the last value, and say nothing."""

from collections.abc import Sequence

import click

from ..traces.errors import quote


def require_agreement(command: click.Command, arguments: Sequence[str]) -> None:
    """Unless an option is `multiple`, it must have the same value each time that it is given."""
    options = [option for option in command.params if isinstance(option, click.Option)]
    collectors: list[click.Parameter] = [click.Argument(["operands"], nargs=-1)]
    for number, option in enumerate(options):
        for side, spellings in (("on", option.opts), ("off", option.secondary_opts)):
            if spellings:
                names, flag = [*spellings, f"{side}{number}"], bool(option.is_flag)
                collectors.append(click.Option(names, count=flag, multiple=not flag))
    collector = click.Command(None, params=collectors, add_help_option=False)
    given = collector.make_context(None, list(arguments)).params
    for number, option in enumerate(options):
        name, texts = option.opts[0], given[f"on{number}"]
        if option.is_flag:
            if texts and given.get(f"off{number}"):
                raise click.UsageError(f"give {name} or {option.secondary_opts[0]}, not both.")
        elif not option.multiple:
            for text in texts[1:]:
                if option.type(text, option) != option.type(texts[0], option):
                    raise given_twice(name, texts[0], text)


def given_twice(name: str, first: object, second: object) -> click.UsageError:
    values = f"{quote(str(first))} and as {quote(str(second))}"
    return click.UsageError(f"{name} is given twice, as {values}; give one.")


def listed(texts: Sequence[str]) -> list[str]:
    """The names in a repeatable option that takes `A,B`."""
    return list(dict.fromkeys(name.strip() for text in texts for name in text.split(",")))
