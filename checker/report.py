"""A verdict for a person to read. All text from the trace goes in as plain text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Final

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ..traces.command import print_trimmed
from ..traces.errors import printable
from ..traces.literals import parse_literal
from ..traces.records import Constraint, Cumulative, Disjunctive, End
from .trusted.meaning import Values, term_value, value_of
from .verdict import Explanation, Failure, Tally, Verdict

_STYLES: Final = {"valid": "bold green", "invalid": "bold red", "incomplete": "bold yellow"}
_MAX_GROUPS: Final = 8
_MAX_RULES: Final = 30
_MAX_LINES: Final = 5
_MAX_ITEMS: Final = 100


def print_report(console: Console, verdict: Verdict, *, assume_root: bool) -> None:
    groups: dict[object, list[Failure]] = defaultdict(list)
    for failure in verdict.failures:
        cited = () if failure.explanation is None else failure.explanation.by
        groups[failure.kind, failure.rule or frozenset(c.type for c in cited)].append(failure)
    for failures in list(groups.values())[:_MAX_GROUPS]:
        _print_failures(console, failures, partial=verdict.failure_count > len(verdict.failures))
    if len(groups) > _MAX_GROUPS:
        console.print(f"{len(groups) - _MAX_GROUPS} more rules fail; --json lists them.\n")
    for step in verdict.undecided[:_MAX_LINES]:
        console.print(
            Text.assemble((f"Line {step.line}: ", "bold yellow"), printable(step.message))
        )
    if verdict.undecided:
        console.print()
    print_trimmed(console, _steps_table(verdict))
    console.print()
    summary = _summary(verdict, assume_root=assume_root)
    console.print(
        Text.assemble((verdict.verdict, _STYLES[verdict.verdict]), ": ", summary), soft_wrap=True
    )


def _summary(verdict: Verdict, *, assume_root: bool) -> str:
    claim = None if verdict.claim is None else _claim_in_words(verdict.claim)
    if verdict.verdict == "valid":
        steps = "every step is confirmed" + (", assuming the root" if assume_root else "")
        if claim is None:
            return f"{steps}. {_NO_CLAIM}"
        proviso = (
            f" That is for a bounded model: {verdict.assumption}" if verdict.assumption else ""
        )
        return f"{steps}, and so is the claim that {claim}.{proviso}"
    if verdict.verdict == "invalid":
        first = verdict.failures[0].line
        count = verdict.failure_count
        text = f"{count:,} failures, the first at" if count > 1 else "one failure, at"
        text += f" line {first}."
    else:
        text = "nothing is refuted."
    if verdict.undecided:
        text += (
            " Some steps are undecided. A longer --query-timeout may settle them, unless they "
            "depend on a division by zero."
        )
    if verdict.unfinished is not None:
        text += f" The check ended early ({verdict.unfinished})."
    return f"{text} The claim that {claim} is not confirmed." if claim else text


_NO_CLAIM: Final = "The trace makes no claim about its model."


def _claim_in_words(end: End) -> str | None:
    if end.status == "infeasible":
        return "the model has no solution"
    worth = "" if end.objective is None else f" of objective {end.objective}"
    if end.status == "optimal":
        return f"{'the last solution' if end.objective is None else end.objective} is optimal"
    parts = [f"there is a solution{worth}"] if end.status == "feasible" or worth else []
    if end.bound is not None:
        parts.append(f"no solution is better than {end.bound}")
    return " and ".join(parts) or None


def _steps_table(verdict: Verdict) -> Table:
    rules = sorted(verdict.rules.items(), key=lambda item: (-item[1].failed, -item[1].checked))
    rows = [(printable(rule[:60]) or "(no rule)", tally) for rule, tally in rules[:_MAX_RULES]]
    if rest := [tally for _, tally in rules[_MAX_RULES:]]:
        rows.append((f"({len(rest)} more rules)", _total(rest)))
    explanations = len(rows)
    rows += [("nogoods learned", verdict.nogoods), ("solutions", verdict.solutions)]
    table = Table("steps", box=box.SIMPLE_HEAD, show_edge=False)
    columns = ["checked", "failed"] + (["undecided"] if verdict.undecided else [])
    for column in columns:
        table.add_column(column, justify="right")
    for index, (label, tally) in enumerate(rows, 1):
        cells = [f"{getattr(tally, column):,}" for column in columns]
        style = "red" if tally.failed else "yellow" if tally.undecided else None
        table.add_row(Text(label), *cells, style=style, end_section=index == explanations)
    return table


def _total(tallies: list[Tally]) -> Tally:
    return Tally(**{key: sum(vars(t)[key] for t in tallies) for key in vars(tallies[0])})


def _print_failures(console: Console, failures: list[Failure], *, partial: bool) -> None:
    """The first failure of one kind and rule in full, and the others summed up."""
    first, *others = failures
    title = f"Line {first.line}: bad {first.kind}"
    if first.rule:
        title += f", rule {printable(first.rule[:60])}"
    console.print(Text(title, style="bold red"))
    parts: list[RenderableType] = [Text(printable(first.message))]
    if first.explanation is not None and first.witness is not None:
        parts += [Text(" "), _disproof(first.explanation, first.witness)]
    if others:
        lines = ", ".join(str(failure.line) for failure in others[:_MAX_LINES])
        more = f"{'At least ' if partial else ''}{len(others):,} more of this kind"
        dots = ", ...; see --json." if len(others) > _MAX_LINES else "; see --json."
        parts += [Text(" "), f"{more}, at line{'s' if len(others) > 1 else ''} {lines}{dots}"]
    for part in parts:
        print_trimmed(console, Padding(part, (0, 0, 0, 2), expand=False))
    console.print()


def _disproof(explanation: Explanation, witness: Values) -> Table:
    lit = None if explanation.lit is None else parse_literal(explanation.lit)
    literals = [*map(parse_literal, explanation.reason), *([lit] if lit else [])]
    named = list(dict.fromkeys(name for literal in literals for name in literal.names))
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold")
    grid.add_column(overflow="fold")
    grid.add_row("reason", _listed(explanation.reason, "(empty)"))
    grid.add_row("concludes", Text(str(lit or "a conflict")))
    grid.add_row("by", _listed((f"{c.id} ({c.type})" for c in explanation.by), "arithmetic alone"))
    shown = sorted(witness, key=lambda name: (name not in named, witness[name]))
    grid.add_row(
        "witness", _listed((f"{name}={witness[name]}" for name in shown), "(no variables)")
    )
    for constraint in explanation.by:
        if schedule := list(_schedule(constraint, witness, set(named))):
            grid.add_row(Text(f"on {constraint.id}"), Text("\n".join(schedule[:_MAX_ITEMS])))
    why = "The witness satisfies the reason" + (" and all of `by`" if explanation.by else "")
    if lit is None:
        why += ", so they are no conflict."
    else:
        why += f", yet {lit.term} is {term_value(lit, witness)}, so {lit} is false."
    grid.add_row("why", Text(why))
    if explanation.undeclared:
        note = (
            f"{explanation.undeclared[0]} is outside its declared domain, which an explanation may "
            "not rely on. If your solver leaves out what is true at the root, use --assume-root."
        )
        grid.add_row("note", Text(note))
    return grid


def _schedule(constraint: Constraint, witness: Values, named: set[str]) -> Iterator[str]:
    """When the tasks that the step names run, in order."""
    if not isinstance(constraint, Disjunctive | Cumulative):
        return
    tasks = [
        (value_of(start, witness), position)
        for position, start in enumerate(constraint.starts)
        if isinstance(start, int) or start in named
    ]
    for start, position in sorted(tasks):
        operand = constraint.starts[position]
        end = start + value_of(constraint.durations[position], witness)
        line = (
            f"{operand if isinstance(operand, str) else 'a fixed task'} runs from {start} to {end}"
        )
        if isinstance(constraint, Cumulative):
            demand = value_of(constraint.demands[position], witness)
            line += f", using {demand} of {value_of(constraint.capacity, witness)}"
        yield line


def _listed(items: Iterable[str], empty: str) -> Text:
    texts = [printable(item) for item in items]
    more = f"  and {len(texts) - _MAX_ITEMS:,} more" if len(texts) > _MAX_ITEMS else ""
    return Text("  ".join(texts[:_MAX_ITEMS]) + more or empty)
