"""A verdict in the terminal."""

from collections.abc import Collection, Iterable
from typing import Final

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...console.command import print_trimmed
from ...traces.errors import counted, printable
from ...traces.names import NO_NAMES, Names
from ..verdict import Failure, Looseness, Verdict
from . import words
from .pictures import key_of, lines_of, picture_of

STYLES: Final = {"valid": "bold green", "invalid": "bold red", "incomplete": "bold yellow"}
_NEEDS: Final = "true lines follow from"
_MAX_GROUPS: Final = 8
_MAX_RESTING: Final = 3  # failures that the claim rests on, shown in full
_MAX_UNDECIDED: Final = 5


def print_report(
    console: Console, verdict: Verdict, *, assume_root: bool, printed: Collection[int] = ()
) -> None:
    """The failures at the `printed` lines have been shown already."""
    groups, names = words.groups_of(verdict), verdict.names
    for index, failures in enumerate(groups[:_MAX_GROUPS]):
        resting = [k for k, f in enumerate(failures[:_MAX_RESTING], 1) if f.claim_rests_on_it]
        shown = max(resting) if resting and index == 0 else 1
        fresh = [failure for failure in failures if failure.line not in printed]
        shown = shown if len(fresh) == len(failures) else 0
        for failure in fresh[:shown]:
            print_failure(console, failure, words.title_of(failure, verdict.solution), names)
        if others := fresh[shown:]:
            more = words.more_like_it(others, verdict)
            kind = "" if shown else f"{words.title_of(failures[0]).partition(': ')[2]}: "
            _print_indented(console, Text(f"{kind}{more}\n"))
    if len(groups) > _MAX_GROUPS:
        console.print(f"{len(groups) - _MAX_GROUPS} more rules fail; --json lists them.\n")
    for step in verdict.undecided[:_MAX_UNDECIDED]:
        console.print(
            Text.assemble((f"Line {step.line}: ", "bold yellow"), words.message_of(step, names))
        )
    if verdict.undecided:
        console.print()
        _print_facts(console, words.facts_of(verdict.undecided[0], names))
    if verdict.audit:
        _print_audit(console, verdict.audit, names)
    print_trimmed(console, _steps_table(verdict))
    console.print()
    if verdict.log is not None and any(verdict.log.needed.values()):
        columns, rows = words.needs_table(verdict.log)
        table = _table(_NEEDS, columns)
        table.columns[0].no_wrap = True
        widths = [max(map(len, [*name.split(), rows[-1][k]])) for k, name in enumerate(columns, 1)]
        least = max(len(row[0]) for row in [*rows, [_NEEDS]]) + sum(widths) + 3 * len(widths) + 3
        for index, (kind, *cells) in enumerate(rows, 2):
            table.add_row(Text(kind), *cells, end_section=index == len(rows))
        for column, width in zip(table.columns[1:], widths, strict=True):
            column.width = width
        print_trimmed(console, table, least_width=least)
        console.print()
    if verdict.extracted is not None:
        traces = [path for path in verdict.extracted if path.endswith(".jsonl")]
        example = f", such as {printable(traces[0])}" if traces else ""
        console.print(f"Extracted {counted(len(traces), 'failure')}{example}\n", soft_wrap=True)
    for note in words.notes(verdict):
        console.print(note, soft_wrap=True)
    summary = words.summary(verdict, assume_root=assume_root)
    console.print(
        Text.assemble((verdict.verdict, STYLES[verdict.verdict]), ": ", summary), soft_wrap=True
    )


def print_failure(
    console: Console, failure: Failure, title: str | None = None, names: Names = NO_NAMES
) -> None:
    console.print(Text(title or words.title_of(failure), style="bold red"))
    _print_indented(console, Text(words.message_of(failure, names) + "\n"))
    _print_facts(console, words.facts_of(failure, names))
    if (picture := picture_of(failure, names)) is not None:
        for line in (*lines_of(picture, console.width - 2), Text(key_of(picture), style="dim")):
            console.print(Text.assemble("  ", line), soft_wrap=True)
        console.print()


def _print_indented(console: Console, part: RenderableType) -> None:
    print_trimmed(console, Padding(part, (0, 0, 0, 2), expand=False))


def _print_facts(console: Console, facts: Iterable[words.Fact]) -> None:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold")
    grid.add_column(overflow="fold")
    for label, text in facts:
        grid.add_row(label, Text(text))
    if grid.row_count:
        _print_indented(console, grid)
        console.print()


def _table(heading: str, columns: Iterable[str]) -> Table:
    table = Table(heading, box=box.SIMPLE_HEAD, show_edge=False)
    for column in columns:
        table.add_column(column, justify="right")
    return table


def _steps_table(verdict: Verdict) -> Table:
    rows = words.tallies(verdict)
    columns = ["checked", "failed"] + (["undecided"] if verdict.undecided else [])
    table = _table("steps", columns)
    for index, (label, tally) in enumerate(rows, 1):
        cells = [f"{getattr(tally, column):,}" for column in columns]
        style = "red" if tally.failed else "yellow" if tally.undecided else None
        table.add_row(Text(label), *cells, style=style, end_section=index == len(rows) - 2)
    return table


def _print_audit(console: Console, audit: dict[str, Looseness], names: Names) -> None:
    table = _table("audit", words.AUDIT_COLUMNS)
    for rule, looseness in audit.items():
        table.add_row(Text(words.rule_label(rule)), *words.audit_cells(looseness))
        if looseness.worst is not None:
            title, facts = words.loosest(rule, looseness.worst, names)
            console.print(Text(title, style="bold"))
            _print_facts(console, facts)
    print_trimmed(console, table)
    console.print()
