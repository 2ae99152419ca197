"""What tracing, checking and fuzzing cost. Each function yields rows of what and how much."""

import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from processes import measured

from lcgcheck import traces
from lcgcheck.console.user_code import run_file
from lcgcheck.fuzz import check_propagator
from lcgcheck.solver import Options, solve

Rows = Iterator[list[str]]
_TRACED = "jobshop:13x12:1"
_ENDLESS = "jobshop:20x15:1"
_ENERGETIC = Path(__file__).parents[1] / "docs" / "examples" / "energetic.py"
_SIX_LINES = Path(traces.__file__).with_name("examples") / "lifted-window.good.jsonl"


def tracing_and_checking(seeds: range) -> Rows:
    model, ratios = traces.load_instance(_TRACED), []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            trace = Path(folder, "trace.jsonl")
            plain, proof, full = (
                min(_solving(model, seed, level, trace) for _ in range(3))
                for level in (None, "proof", "full")
            )
            parsing = _json_loads(trace)
            one, two = (measured("check-trace", trace, "--json", "--jobs", n) for n in (1, 2))
        if one.output != two.output:
            raise SystemExit("two jobs gave another output than one")
        ratios.append([full / plain, proof / plain, one.seconds / parsing, one.wall / two.wall])
    labels = (
        "solving with a full trace, against none",
        "solving at `--trace-level proof`, against no trace",
        "`check-trace` on the full trace, against `json.loads` of its lines",
        "wall time with one job, against `--jobs 2`",
    )
    for label, column in zip(labels, zip(*ratios, strict=True), strict=True):
        yield [label, f"{geometric_mean(column):.2f} times"]


def _solving(model: traces.Model, seed: int, level: str | None, trace: Path) -> float:
    started = time.process_time()
    solve(model, Options(seed=seed, trace_level=level or "full"), trace=level and trace)
    return time.process_time() - started


def _json_loads(trace: Path) -> float:
    """Without the time to read the lines."""
    seconds = 0.0
    with trace.open() as file:
        while lines := file.readlines(2**24):
            started = time.process_time()
            for line in lines:
                json.loads(line)
            seconds += time.process_time() - started
    return seconds


def memory(_: range) -> Rows:
    model = traces.load_instance(_ENDLESS)
    for conflicts in (1400, 14_000):
        with tempfile.TemporaryDirectory() as folder:
            trace = Path(folder, "trace.jsonl")
            solve(model, Options(conflict_limit=conflicts), trace=trace)
            size, cost = trace.stat().st_size / 10**6, measured("check-trace", trace, "--json")
        each = f"{1000 * cost.seconds / size:.0f} s for each GB"
        yield [f"checking a full trace of {size:,.0f} MB", f"{cost.megabytes:.0f} MB; {each}"]


def start_up(_: range) -> Rows:
    seconds = min(measured("check-trace", _SIX_LINES).seconds for _ in range(5))
    yield ["`check-trace` on a six-line trace", f"{seconds:.2f} s"]


def fuzzing(seeds: range) -> Rows:
    rates = []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as out:
            cost = measured("fuzz-solver", "--time", 30, "--seed", seed, "--out", out, "--json")
        summary = json.loads(cost.output)
        rates.append(summary["examples"] / summary["seconds"])
    yield ["fuzzing with one job", f"{geometric_mean(rates):.0f} cases a second"]


def large_input(_: range) -> Rows:
    for instance in ("jobshop:100x20:1", "project:120:1"):
        started, times = time.process_time(), list[float]()
        solve(
            traces.load_instance(instance),
            Options(time_limit=3),
            on_solution=lambda _, times=times: times.append(time.process_time()),  # type: ignore[misc]
        )
        first = f"{times[0] - started:.2f} s" if times else "none"
        whole = measured("solve", instance, "--time-limit", 3, "--json").wall
        yield [f"`{instance}`: first solution; all of `--time-limit 3`", f"{first}; {whole:.1f} s"]


def direct_test(seeds: range) -> Rows:
    energetic = vars(run_file(str(_ENERGETIC), _ENERGETIC.read_bytes()))["energetic"]
    reports = [check_propagator(energetic, seed=seed) for seed in seeds]
    rate = geometric_mean(report.domains / report.seconds for report in reports)
    yield ["`check_propagator` on energetic.py", f"{rate:,.0f} sets of domains a second"]
