"""The `compare-explanations` command."""

import signal
import time
from collections.abc import Sequence
from dataclasses import asdict, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Final, NoReturn

import click

from ...console import command
from ...console.outputs import require_writable_folder, write_file
from ...console.repeats import given_twice
from ...console.user_code import builtins_in
from ...models.instances import is_minizinc
from ...traces.errors import counted, printable, quote
from ..flags import options_of, plugin_flag, settings_of
from ..loading import load_problem
from ..options import Options, unsound_choices
from ..plugins import run_plugins
from ..solving import COMPILED
from . import tables
from .comparison import Comparison, compare, troubles_of
from .presets import PRESETS, Preset
from .running import Experiment, Runner
from .trial import checker_command

_MAX_RUNS: Final = 100_000
_MAX_LISTED: Final = 10
_NO_PRESET: Final = Preset("", (), {}, "")
_EPILOG: Final = """\b
Examples:
  compare-explanations jobshop:10x10:1 jobshop:10x10:2 --explain edge-finding=naive,window
  compare-explanations shop.txt --config 'plain=--rules none' --config default= --at end --check
  compare-explanations --preset detectable-precedences

The exit code is 0, or 1 if a run crashed or was found wrong; 2 for bad input, 130 after Ctrl-C.
"""


@click.command("compare-explanations", epilog=_EPILOG, context_settings=command.HELP_SETTINGS)
@click.argument("instances", nargs=-1, metavar="[INSTANCE]...")
@command.instance_options
@command.minizinc_options
@click.option(
    "--config",
    "configs",
    multiple=True,
    metavar="NAME=FLAGS",
    help="A configuration, as flags of solve. Repeatable; the first is the baseline.",
)
@click.option(
    "--explain",
    multiple=True,
    metavar="RULE=A,B",
    help="A configuration for each strategy, after those of --config.",
)
@click.option(
    "--common",
    multiple=True,
    metavar="FLAGS",
    help="Flags for every configuration, unless it has its own. Repeatable.",
)
@plugin_flag
@click.option(
    "--preset", type=click.Choice(list(PRESETS)), metavar="NAME", help="A paper's experiment."
)
@click.option("--list-presets", is_flag=True, help="List the presets.")
@click.option("--seeds", type=click.IntRange(1), metavar="N", help="Runs of each.  [default: 3]")
@click.option(
    "--time-limit", type=command.SECONDS, metavar="S", help="For each run, reading included."
)
@click.option("--conflict-limit", type=command.COUNT, metavar="N", help="For each run.")
@click.option(
    "--at",
    type=click.Choice(["objective", "end"]),
    help="Compare at the best objective that all reached (the default), or where each ended.",
)
@click.option("--check", is_flag=True, help="Have check-trace check every run.")
@command.jobs_option(0)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="comparison",
    show_default=True,
    metavar="DIR",
    help="For tables and plots. Runs that are already there are not repeated.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@command.version_option(compiled=COMPILED)
def _command(
    *,
    instances: Sequence[str],
    problem: str | None,
    pick: str | None,
    ignore: Sequence[str],
    data: Sequence[str],
    solver: str | None,
    builtins: Sequence[str],
    configs: Sequence[str],
    explain: Sequence[str],
    common: Sequence[str],
    plugins: Sequence[str],
    preset: str | None,
    list_presets: bool,
    seeds: int | None,
    at: str | None,
    check: bool,
    jobs: int,
    out: Path,
    as_json: bool,
    **limits: float | None,
) -> int:
    """Run solver configurations on each INSTANCE with several seeds, and compare their effort.

    Each .dzn or .json file that follows a .mzn model makes an instance of that model. --data is for
    every MiniZinc model.

    With a preset, your instances and limits replace its own, and your configurations are added.
    """
    if list_presets:
        return command.print_list(
            "presets", {k: v.description for k, v in PRESETS.items()}, as_json
        )
    base = PRESETS.get(preset or "", _NO_PRESET)
    if not (instances or base.instances) or "-" in instances:
        raise click.UsageError("give at least one INSTANCE, which cannot be -, or a --preset.")
    with command.printing_aside():
        own_builtins = {**builtins_in(builtins), **run_plugins(plugins).builtins()}
    given = {name: limit for name, limit in limits.items() if limit is not None}
    shared, named = " ".join(common), _named_flags(base, configs, explain)
    own = [flags for name, flags in named.items() if name not in base.configurations]
    for settings in map(settings_of, (shared, *own)):
        for name, limit in given.items():
            if settings.get(name, limit) != limit:
                raise given_twice("--" + name.replace("_", "-"), limit, settings[name])
    configurations = {
        name: replace(options_of(base.common, shared, flags), **given)  # type: ignore[arg-type]
        for name, flags in named.items()
    }
    files = _files_of(instances or base.instances, data)
    experiment = Experiment(
        models={
            name: command.load(
                model, problem, pick, ignore, solver=solver, data=its_data, builtins=own_builtins
            )
            for name, (model, *its_data) in files.items()
        },
        files=files,
        solver=solver,
        builtins=tuple(builtins),
        problem=problem,
        pick=pick,
        ignore=tuple(ignore),
        configurations=configurations,
        seeds=range(seeds or base.seeds),
        plugins=tuple(plugins),
        check=check,
    )
    _require_fit(experiment, out)
    runner, code = Runner(experiment, out / "runs"), 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with command.progress() as show:
            total, started = len(experiment.trials()), time.monotonic()
            runner.run(jobs, lambda done: show(_so_far(done, runner.resumed, total, started)))
    except KeyboardInterrupt:
        code = command.INTERRUPTED
    at = at or base.at
    comparison = compare(experiment, runner.outcomes, at_end=at == "end")
    troubles = [
        key._asdict() | {"message": message}
        for key, message in troubles_of(experiment, runner.outcomes).items()
    ]
    status = "interrupted" if code else "failures" if troubles else "done"
    facts = {
        "status": status,
        "at": at,
        "failures": troubles,
        "files": _save(runner, comparison, out),
    }
    _report(runner, comparison, facts, as_json=as_json)
    return code or int(bool(troubles))


def _so_far(done: int, resumed: int, total: int, started: float) -> str:
    text = f"{done:,} of {total:,} runs, {done / total:.0%}"
    if done <= resumed:
        return text
    left = (time.monotonic() - started) / (done - resumed) * (total - done)
    return f"{text}; about {f'{left / 60:.0f} min' if left > 100 else f'{left:.0f} s'} left"


def _files_of(instances: Sequence[str], shared_data: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """By the name of each instance: its file, and for a MiniZinc model, its data."""
    if shared_data and not any(map(is_minizinc, instances)):
        raise click.UsageError("--data needs a MiniZinc model.")
    files: dict[str, tuple[str, ...]] = {}
    model = None
    for name in instances:
        if model is not None and name.lower().endswith((".dzn", ".json")):
            files.pop(model, None)
            files[f"{model} {name}"] = (model, name, *shared_data)
        else:
            model = name if is_minizinc(name) else None
            files[name] = (name, *shared_data) if model else (name,)
    return files


def _named_flags(base: Preset, configs: Sequence[str], explain: Sequence[str]) -> dict[str, str]:
    pairs = list(base.configurations.items())
    for text in configs:
        name, equals, flags = text.partition("=")
        if not (equals and name.strip()) or name.lstrip().startswith("-"):
            raise click.UsageError(f"--config takes NAME=FLAGS, not {quote(text)}.")
        pairs.append((name.strip(), flags))
    for text in explain:
        rule, _, names = text.partition("=")
        for name in map(str.strip, names.split(",")):
            pairs.append((f"{rule}={name}" if explain[1:] else name, f"--explain {rule}={name}"))
    if not 2 <= len(dict(pairs)) == len(pairs):
        raise click.UsageError("give two or more configurations, each with a name of its own.")
    return dict(pairs)


def _require_fit(experiment: Experiment, out: Path) -> None:
    if len(experiment.models) * experiment.seeds.stop * len(experiment.configurations) > _MAX_RUNS:
        raise click.UsageError(f"that would be more than {_MAX_RUNS:,} runs.")
    require_writable_folder(out)
    for model in experiment.models.values():
        load_problem(model.compact(), Options(rules=()))
    if experiment.check:
        checker_command()
    for choice in {c for o in experiment.configurations.values() for c in unsound_choices(o)}:
        command.warn(f"compare-explanations: warning: {choice} is unsound.")
    if not (find_spec("scipy") and find_spec("matplotlib")):
        command.warn("compare-explanations: note: p-values and plots need the extra [experiments].")


def _save(runner: Runner, comparison: Comparison, out: Path) -> list[str]:
    files = {
        "runs.csv": tables.runs_csv(comparison, runner.outcomes),
        "summary.csv": tables.summary_csv(comparison),
        "summary.tex": tables.latex_table(comparison),
    }
    if comparison.pairs and comparison.rows[1:] and find_spec("matplotlib"):
        from .plots import plots

        files |= plots(comparison, runner.outcomes)
    for name, content in files.items():
        write_file(out / name, content)
    return [str(out / name) for name in files]


def _report(
    runner: Runner, comparison: Comparison, facts: dict[str, Any], *, as_json: bool
) -> None:
    valid = sum(outcome.verdict == "valid" for outcome in runner.outcomes.values())
    if as_json:
        counts = {"runs": len(runner.outcomes), "resumed": runner.resumed, "valid": valid}
        counts |= {"pairs": comparison.pairs, "left_out": comparison.left_out}
        command.print_json(facts | counts | {"configurations": list(map(asdict, comparison.rows))})
        return
    where = "where each ended" if facts["at"] == "end" else "at the best objective that all reached"
    left_out = f"; on {comparison.left_out:,} more, some run is missing or found no solution."
    written = list(map(Path, facts["files"]))
    lines = [
        f"{counted(len(runner.outcomes), 'run')}, {runner.resumed:,} of them from before"
        + (f"; {valid:,} checked and valid." if valid else "."),
        f"Compared {where}, on {counted(comparison.pairs, 'pair')} of instance and seed"
        + (left_out if comparison.left_out else "."),
        "A ratio is the geometric mean against the first configuration; p is Wilcoxon's, paired.",
        f"Wrote {', '.join(path.name for path in written)} in {written[0].parent}",
    ]
    lines += [
        "failed: {configuration} on {instance}, seed {seed}: {message}".format(**trouble)
        for trouble in facts["failures"][:_MAX_LISTED]
    ]
    lines += ["interrupted: the same command resumes it."] * (facts["status"] == "interrupted")
    with command.console() as console:
        command.print_trimmed(console, tables.terminal_table(comparison))
        console.print("\n" + "\n".join(map(printable, lines)), soft_wrap=True)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    command.run(_command, "status", arguments)
