"""A summary for a terminal, as Markdown, and as JUnit XML. All text goes in as plain text."""

import os
import re
from xml.etree import ElementTree

from rich import box
from rich.columns import Columns
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...console.command import print_trimmed
from ...traces.errors import counted, printable
from .summary import Finding, Summary

_COLOURS = {"clean": "green", "findings": "red", "interrupted": "yellow"}


def _outcome(summary: Summary) -> str:
    return counted(len(summary.findings), "finding") if summary.findings else summary.status


def _effort(summary: Summary) -> str:
    spent = (
        f"{counted(summary.examples, 'case')} in {summary.seconds:.0f} s with seed {summary.seed}"
    )
    if summary.solutions or summary.builtins or summary.set_aside:
        whole = f"{counted(summary.brute_forced, 'answer')} shown complete"
        lost = f", {counted(summary.gave_up, 'case')} not judged" * bool(summary.gave_up)
        return f"{spent}; {counted(summary.solutions, 'solution')} checked, {whole}{lost}."
    return (
        f"{spent}; "
        f"{summary.brute_forced:,} against brute force, {counted(summary.nogoods, 'nogood')}, "
        f"{counted(summary.fixpoints, 'fixpoint')}."
    )


def _title(finding: Finding) -> str:
    earlier = ", saved earlier" if finding.replayed else ""
    return f"{printable(finding.cause)} ({counted(finding.variables, 'variable')}{earlier})"


def _warnings(summary: Summary) -> list[str]:
    notes = [f"not replayed: {printable(text)}" for text in summary.skipped]
    notes += map(printable, summary.other_solver)
    notes += [f"{counted(n, 'time')}, {printable(why)}" for why, n in summary.set_aside.items()]
    if summary.refused:
        notes.append(f"refused, and so drawn no more: {printable(', '.join(summary.refused))}")
    for cause, count in summary.known.items():
        said = f"{counted(count, 'case')} had this" if count else "no case had this"
        notes.append(f"{said} known cause: {printable(cause)}")
    if summary.gave_up and not summary.set_aside:
        notes.append(f"the solver gave no answer to {counted(summary.gave_up, 'case')}")
    if summary.never_fired and not summary.findings:  # a finding may have cut the run short
        notes.append(f"never fired, so not tested: {', '.join(summary.never_fired)}")
    return notes


def _tallies(summary: Summary) -> list[tuple[str, dict[str, int]]]:
    every = {
        "builtins": summary.builtins,
        "explanations": summary.explanations,
        "nogoods": summary.searches,
    }
    return [(heading, counts) for heading, counts in every.items() if counts]


def _label(rule: str) -> str:
    return printable(rule[:80]) or "(no rule)"


def print_summary(console: Console, summary: Summary) -> None:
    for heading, counts in _tallies(summary):
        if heading == "builtins":  # there are dozens
            console.print(Text("cases that passed, by builtin", style="bold"))
            console.print(Columns([Text(f"{name} {n:,}") for name, n in counts.items()], (0, 3)))
            console.print()
            continue
        table = Table(heading, box=box.SIMPLE_HEAD, show_edge=False)
        table.add_column("checked", justify="right")
        for rule, count in counts.items():
            table.add_row(Text(_label(rule)), f"{count:,}", style=None if count else "yellow")
        print_trimmed(console, table)
        console.print()
    for finding in summary.findings:
        console.print(Text(_title(finding), style="bold red"), soft_wrap=True)
        rows = {"what": finding.message, "saved": finding.folder}
        if finding.command is not None:
            rows |= {
                "shown": f"in that folder, by {finding.command}",
                "report": os.path.join(finding.folder, "report.md"),
            }
        for label, text in (rows | {"replay": finding.replay}).items():
            console.print(Text.assemble((f"  {label:8}", "bold"), printable(text)), soft_wrap=True)
        console.print()
    for folder in summary.passed:
        console.print(Text(f"passes now: {printable(folder)}"), soft_wrap=True)
    for note in _warnings(summary):
        console.print(Text.assemble(("warning", "bold yellow"), ": ", note), soft_wrap=True)
    style = f"bold {_COLOURS[summary.status]}"
    console.print(Text.assemble((_outcome(summary), style), ": ", _effort(summary)), soft_wrap=True)


def markdown(summary: Summary) -> bytes:
    lines = [f"# fuzz-solver: {_outcome(summary)}", "", _effort(summary), ""]
    for note in _warnings(summary):
        lines += [f"**Warning:** {_escaped(note)}", ""]
    for finding in summary.findings:
        lines += [f"## {_escaped(_title(finding))}", "", _escaped(printable(finding.message)), ""]
        lines += [f"    {printable(finding.replay)}", ""]
    for heading, counts in _tallies(summary):
        lines += [f"## {heading.capitalize()} checked", "", "| by | count |", "|---|--:|"]
        lines += [*(f"| {_escaped(_label(rule))} | {n:,} |" for rule, n in counts.items()), ""]
    return "\n".join(lines).encode()


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&|#~!$@]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", text)


def junit(summary: Summary, *, require_all_rules: bool) -> bytes:
    """A test for the run, for each finding, saved or new, and for each rule having fired."""
    suite = ElementTree.Element("testsuite", name="fuzz-solver", time=str(summary.seconds))
    properties = ElementTree.SubElement(suite, "properties")
    ElementTree.SubElement(properties, "property", name="seed", value=str(summary.seed))

    def add(group: str, name: str, outcome: str | None = None, message: str = "") -> None:
        case = ElementTree.SubElement(suite, "testcase", classname=group, name=printable(name))
        if outcome is not None:
            ElementTree.SubElement(case, outcome, message=printable(message))

    if not summary.findings:
        add("findings", "none", "error" if summary.status == "interrupted" else None, "interrupted")
    for finding in summary.findings:
        add("findings", finding.cause, "failure", f"{finding.message}; replay: {finding.replay}")
    for folder in summary.passed:
        add("saved", folder)
    for number, text in enumerate(summary.skipped, 1):
        add("saved", f"not replayed {number}", "skipped", text)
    for rule, count in (summary.explanations | summary.searches).items():
        silent = "failure" if require_all_rules else "skipped"
        add("fired", _label(rule), None if count else silent, "it never fired")
    for key, path in (("tests", "testcase"), ("failures", "*/failure"), ("skipped", "*/skipped")):
        suite.set(key, str(len(suite.findall(path))))
    suite.set("errors", str(len(suite.findall("*/error"))))
    suites = ElementTree.Element("testsuites")
    suites.append(suite)
    ElementTree.indent(suites)
    return bytes(ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)) + b"\n"
