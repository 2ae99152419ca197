"""What the checker takes for steps of other solvers, and against another release."""

import io
import json
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from statistics import geometric_mean, median

import global_steps
import large_steps
from costs import Rows
from large_steps import Records, trace_of
from lemmas import mixed_lemmas
from processes import measured

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance

_TURNS = 3
_SHORT_RUNS = 7


def mixed(_: range) -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.jsonl")
        trace.write_bytes(trace_of(mixed_lemmas(100_000, 400)))
        *short, direct = (
            measured("check-trace", trace, "--json", *flags).seconds
            for flags in (*[[]] * _SHORT_RUNS, ["--direct"])
        )
    usual = median(short)  # of several, since a run of two seconds is easily disturbed
    ratio = f"{direct / usual:.0f} times as fast as `--direct`"
    yield [
        "100,000 different lemmas on four kinds of constraint",
        f"{usual:.1f} s; {ratio}",
    ]


def sixty_tasks(_: range) -> Rows:
    return _slowest(large_steps.STEPS, "steps on 60 tasks")


def forty_variables(_: range) -> Rows:
    return _slowest(global_steps.STEPS, "steps of global constraints on 40 variables")


def _slowest(steps: Mapping[str, Callable[[int], Records]], what: str) -> Rows:
    times = {}
    for name, make in steps.items():
        for off, wanted in enumerate(("valid", "invalid")):
            trace, started = io.BytesIO(trace_of(make(off))), time.process_time()
            verdict = check_trace(trace, assume_root="root" in name, diagnose=False)
            times[f"{name}, {wanted}"] = time.process_time() - started
            if verdict.verdict != wanted:
                raise SystemExit(f"{name}: {verdict!r}")
    slowest = max(times, key=times.__getitem__)
    yield [f"the slowest of {len(times)} {what}", f"{times[slowest]:.2f} s ({slowest})"]


def against(other: str, seeds: range) -> Rows:
    """The two take turns, and each counts with its best time."""
    for level in ("full", "proof"):
        ratios = []
        for seed in seeds:
            with tempfile.TemporaryDirectory() as folder:
                trace = Path(folder, "trace.jsonl")
                solve(
                    load_instance("jobshop:13x12:1"),
                    Options(seed=seed, trace_level=level),
                    trace=trace,
                )
                turns = [
                    [measured(c, trace, "--json") for c in ("check-trace", other)]
                    for _ in range(_TURNS)
                ]
            if len({json.dumps(json.loads(cost.output)["counts"]) for cost in turns[0]}) > 1:
                raise SystemExit("the two releases counted other steps")
            ours, theirs = (
                min(cost.seconds for cost in costs) for costs in zip(*turns, strict=True)
            )
            ratios.append(ours / theirs)
        yield [
            f"checking a job shop's {level} trace, against the other release",
            f"{geometric_mean(ratios):.2f} times",
        ]
