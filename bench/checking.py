"""What the checker takes for steps of other solvers, and against another release."""

import io
import json
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from costs import Rows
from large_steps import STEPS, trace_of
from lemmas import mixed_lemmas
from processes import measured

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance

_TURNS = 3


def mixed(_: range) -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.jsonl")
        trace.write_bytes(trace_of(mixed_lemmas(100_000, 400)))
        usual, direct = (measured("check-trace", trace, "--json", *f) for f in ([], ["--direct"]))
    ratio = f"{direct.seconds / usual.seconds:.0f} times as fast as `--direct`"
    yield [
        "100,000 different lemmas on four kinds of constraint",
        f"{usual.seconds:.1f} s; {ratio}",
    ]


def sixty_tasks(_: range) -> Rows:
    times = {}
    for name, make in STEPS.items():
        for off, wanted in enumerate(("valid", "invalid")):
            trace, started = io.BytesIO(trace_of(make(off))), time.process_time()
            verdict = check_trace(trace, assume_root="root" in name, diagnose=False)
            times[f"{name}, {wanted}"] = time.process_time() - started
            if verdict.verdict != wanted:
                raise SystemExit(f"{name}: {verdict!r}")
    slowest = max(times, key=times.__getitem__)
    yield [f"the slowest of {len(times)} steps on 60 tasks", f"{times[slowest]:.2f} s ({slowest})"]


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
