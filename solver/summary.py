"""A result for a person to read."""

from typing import Final

from rich.console import Console
from rich.text import Text

from ..console.charts.schedule import chart_of, has_chart
from ..console.charts.terminal import to_lines
from ..models.minizinc.printing import lines_of
from ..traces import Model
from ..traces.errors import counted, printable
from .options import Options
from .result import Result

_STYLES: Final = {"optimal": "green", "feasible": "cyan", "infeasible": "red", "unknown": "yellow"}
_MAX_VALUES: Final = 12


def print_summary(
    console: Console, model: Model, options: Options, result: Result, trace: str | None
) -> None:
    status = (result.status, f"bold {_STYLES[result.status]}")
    console.print(Text.assemble(status, ": ", _outcome(model, options, result)), soft_wrap=True)
    stats, names = result.stats, model.printed_names()
    counts = ", ".join(
        counted(getattr(stats, f"{noun}s"), noun)
        for noun in ("decision", "conflict", "propagation")
    )
    what = model.description or counted(len(model.variables), "variable")
    rows = {
        "model": f"{printable(model.source or '')}: {what}",
        "search": f"{stats.seconds:.2f} s, {counts}",
    }
    empty = [name for name, var in model.variables.items() if not var.ranges()]
    if empty:
        rows["note"] = f"{names.shown(empty[0])} is declared with no value at all"
    elif model.unbounded and not result and result.status != "infeasible":
        rows["note"] = "the search kept within ±10^12, and claims nothing that rests on that"
    if result.values:
        rows["values"] = f"\n{'':10}".join(map(printable, _values(model, result.values)))
    if trace not in (None, "-"):
        rows["trace"] = f"{printable(str(trace))} ({options.trace_level})"
    for label, text in rows.items():
        console.print(Text.assemble((f"  {label:8}", "bold"), text), soft_wrap=True)
    if result.values is not None and has_chart(model):
        console.print()
        chart = chart_of(model, result.values, "", model.declared_names())
        for line in to_lines(chart, console.width - 2):
            console.print(Text.assemble("  ", line), soft_wrap=True)


def _values(model: Model, values: dict[str, int]) -> list[str]:
    """All on one line if they are few, or else each variable of a MiniZinc model by itself."""
    names, source_map = model.declared_names(), getattr(model, "source_map", None)
    variables = source_map.declared_variables() if source_map else []
    named = names.named(values)
    if len(named) <= _MAX_VALUES:
        for element in (element for variable in variables for element in variable.elements):
            flags = [element.operand] if element.is_boolean else []
            flags += [element.occurs] if element.occurs != element.operand else []
            named |= {names.shown(x): str(bool(values[x])).lower() for x in flags if x in values}
        return ["  ".join(f"{model.labels.get(x, x)}={value}" for x, value in named.items())]
    blocks = [lines for variable in variables if (lines := lines_of(variable, values))]
    lines = [line for block in blocks[:_MAX_VALUES] for line in block]
    if len(blocks) > _MAX_VALUES:
        return [*lines, "--json lists the rest"]
    return lines or ["--json lists them"]


def _outcome(model: Model, options: Options, result: Result) -> str:
    if result.status == "unknown" and model.unbounded:
        return "no solution was found, but one is not ruled out"
    if result.status == "unknown" and result.bound is None:
        return "stopped before any solution"
    if model.objective is None:
        return "found a solution" if result.status == "feasible" else "no solution"
    name = model.labels.get(model.objective.var, model.objective.var)
    if result.status == "infeasible":
        capped = options.upper_bound is not None
        return f"no solution has {name} <= {options.upper_bound}" if capped else "no solution"
    if result.status == "optimal":
        return f"{name} = {result.objective}"
    found = (
        "stopped before any solution" if result.values is None else f"{name} = {result.objective}"
    )
    if result.bound is None:
        return f"{found}, and a better one is not ruled out"
    return f"{found}, and none is better than {result.bound}"
