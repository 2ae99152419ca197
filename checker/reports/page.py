"""A verdict as one HTML page, with no script and nothing to fetch."""

from collections.abc import Iterable, Sequence
from typing import Final
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...console.charts.schedule import chart_of, has_chart
from ...console.charts.svg import add, drawing_of
from ...traces import Model
from ...traces.names import Names
from ..constraints.values import Values
from ..verdict import Failure, Verdict
from . import words
from .pictures import element_of, picture_of

_SHOWN_OF_EACH: Final = 5
_MAX_GROUPS: Final = 20
_MAX_UNDECIDED: Final = 50
_MAX_VALUES: Final = 200
_POLICY: Final = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE: Final = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1000px;
  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { margin-bottom: 0 } h2 { margin-top: 1.8em } h3 { margin: 0 }
.valid { color: #17692f } .invalid { color: #b3261e } .incomplete { color: #8a5a00 }
table { border-collapse: collapse } th, td { padding: .2em 1.2em .2em 0; text-align: right }
th:first-child, td:first-child { text-align: left } th { border-bottom: 1px solid #999 }
section { border: 1px solid #ccc; border-radius: 6px; padding: 1em; margin: 1em 0 }
dl { display: grid; grid-template-columns: 7em 1fr } dt { font-weight: bold }
dd { margin: 0; white-space: pre-wrap } svg { max-width: 100%; height: auto }
"""


def page_of(
    verdict: Verdict, model: Model, solution: Values | None, printed: Names, *, assume_root: bool
) -> bytes:
    """`printed` has the names for the solution."""
    html = Element("html", lang="en")
    head, body = add(html, "head"), add(html, "body")
    add(head, "meta", charset="utf-8")
    add(head, "meta", http_equiv="Content-Security-Policy", content=_POLICY)
    add(head, "meta", name="viewport", content="width=device-width")
    add(head, "title", f"{verdict.verdict}: {model.source}")
    add(head, "style").text = _STYLE
    add(body, "h1", verdict.verdict).set("class", verdict.verdict)
    add(body, "p", f"{model.source}: {words.summary(verdict, assume_root=assume_root)}")
    for note in words.notes(verdict):
        add(body, "p", note)
    add(body, "h2", "Steps")
    rows = [
        [label, *(f"{n:,}" for n in vars(tally).values())]
        for label, tally in words.tallies(verdict)
    ]
    _table(body, ["rule", "checked", "failed", "undecided"], rows)
    if verdict.log is not None:
        add(body, "h2", "What the true lines needed")
        columns, cells = words.needs_table(verdict.log)
        _table(body, ["constraint", *columns], cells)
    _failures(body, verdict)
    _audit(body, verdict)
    if solution is not None:
        _solution(body, verdict, model, solution, printed)
    return b"<!DOCTYPE html>\n" + ElementTree.tostring(html, "unicode", method="html").encode()


def fragment_of(verdict: Verdict) -> str:
    """For a page that has its own styles."""
    block = Element("div")
    add(block, "p", repr(verdict)[1:-1].removeprefix("Verdict "))
    for failures in words.groups_of(verdict)[:_SHOWN_OF_EACH]:
        _failure(block, failures[0], words.title_of(failures[0]), verdict.names)
    return ElementTree.tostring(block, "unicode", method="html")


def _table(parent: Element, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = add(parent, "table")
    for tag, cells in (("th", headings), *(("td", row) for row in rows)):
        line = add(table, "tr")
        for cell in cells:
            add(line, tag, cell)


def _section(body: Element, title: str, text: str, facts: Iterable[words.Fact]) -> Element:
    section = add(body, "section")
    add(section, "h3", title)
    add(section, "p", text)
    listed = add(section, "dl")
    for label, fact in facts:
        add(listed, "dt", label)
        add(listed, "dd", fact)
    return section


def _failure(body: Element, failure: Failure, title: str, names: Names) -> None:
    section = _section(
        body, title, words.message_of(failure, names), words.facts_of(failure, names)
    )
    if (picture := picture_of(failure, names)) is not None:
        section.append(element_of(picture._replace(title="The counterexample")))


def _failures(body: Element, verdict: Verdict) -> None:
    groups = words.groups_of(verdict)
    if groups:
        add(body, "h2", "Failures")
    for failures in groups[:_MAX_GROUPS]:
        for failure in failures[:_SHOWN_OF_EACH]:
            _failure(body, failure, words.title_of(failure, verdict.solution), verdict.names)
        if others := failures[_SHOWN_OF_EACH:]:
            add(body, "p", words.more_like_it(others, verdict))
    if len(groups) > _MAX_GROUPS:
        add(body, "p", f"{len(groups) - _MAX_GROUPS} more rules fail; --json lists them.")
    if verdict.undecided:
        add(body, "h2", "Undecided")
    for step in verdict.undecided[:_MAX_UNDECIDED]:
        _failure(body, step, f"Line {step.line}", verdict.names)


def _audit(body: Element, verdict: Verdict) -> None:
    if not verdict.audit:
        return
    add(body, "h2", "Audit")
    rows = [[words.rule_label(rule), *words.audit_cells(a)] for rule, a in verdict.audit.items()]
    _table(body, ["rule", *words.AUDIT_COLUMNS], rows)
    for rule, looseness in verdict.audit.items():
        if looseness.worst is not None:
            title, facts = words.loosest(rule, looseness.worst, verdict.names)
            _section(body, title, "", facts)


def _solution(
    body: Element, verdict: Verdict, model: Model, solution: Values, names: Names
) -> None:
    doubted = verdict.solutions.failed or verdict.solutions.undecided
    add(body, "h2", "The last solution, which may be wrong" if doubted else "The best solution")
    goal = model.objective
    title = "" if goal is None else f"{names.shown(goal.var)} = {solution[goal.var]}"
    if has_chart(model) and (chart := chart_of(model, solution, title, names)).is_drawable():
        body.append(drawing_of(chart))
    else:
        values = [f"{name}={value}" for name, value in names.named(solution).items()]
        add(body, "p", "  ".join(values[:_MAX_VALUES]) + " ..." * (len(values) > _MAX_VALUES))
