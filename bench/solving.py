"""Our solver, alone and with its proof checked, against the peers."""

import json
import tempfile
import time
from collections.abc import Iterator, Sequence
from math import inf
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from peer import cp_sat, pumpkin
from processes import measured

from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance

COLUMNS = ("CP-SAT s", "Pumpkin s", "solve s", "times faster", "solve and check s", "of CP-SAT's")
_PEER_LIMIT = 120.0
_PUMPKIN_LIMIT = 5.0


class Times(NamedTuple):
    peer: float
    pumpkin: float  # infinite if it was stopped
    ours: float
    checked: float

    def cells(self) -> list[str]:
        other = f"{self.pumpkin:.2f}" if self.pumpkin < inf else f">{_PUMPKIN_LIMIT:.0f}"
        times = f"{self.peer:.2f}", other, f"{self.ours:.2f}"
        ratios = self.peer / self.ours, self.checked / self.peer
        return [*times, f"{ratios[0]:.1f}", f"{self.checked:.2f}", f"{ratios[1]:.2f}"]


def rows(instances: Sequence[str], seeds: range, least: float) -> Iterator[list[str]]:
    """An instance that takes CP-SAT less than `least` seconds is left out."""
    kept = []
    for instance in instances:
        if (times := _times(instance, seeds, least)) is not None:
            kept.append(times)
            yield [Path(instance).name, *times.cells()]
    if kept:
        means = Times(*map(geometric_mean, zip(*kept, strict=True))).cells()
        yield ["**geometric mean**", means[0], "", *means[2:]]


def _times(instance: str, seeds: range, least: float) -> Times | None:
    model = load_instance(instance)
    runs = [cp_sat(model, seed, 0, _PEER_LIMIT) for seed in seeds]
    plain = geometric_mean(seconds for _, seconds in runs)
    if plain < least:
        return None
    # A run that is stopped counts as if it had finished, which can only favour the peer.
    runs += [cp_sat(model, seed, 1, 1.5 * plain) for seed in seeds]
    peer = min(plain, geometric_mean(seconds for _, seconds in runs[len(seeds) :]))
    if peer < least:
        return None
    runs.append(pumpkin(model, seeds[0], _PUMPKIN_LIMIT))
    optima, ours, checked = {optimum for optimum, _ in runs} - {None}, [], []
    for seed in seeds:
        started = time.process_time()
        optima.add(solve(model, Options(seed=seed)).objective)
        ours.append(time.process_time() - started)
        with tempfile.TemporaryDirectory() as folder:
            trace, words = Path(folder, "proof.jsonl"), ["--seed", seed, "--trace-level", "proof"]
            solving = measured("solve", instance, *words, "--trace", trace, "--json")
            checking = measured("check-trace", trace, "--json")
        optima.add(json.loads(checking.output)["claim"]["objective"])
        checked.append(solving.seconds + checking.seconds)
    if len(optima) > 1:
        raise SystemExit(f"the optima of {instance} differ: {optima}")
    other = inf if runs[-1][0] is None else runs[-1][1]
    return Times(peer, other, geometric_mean(ours), geometric_mean(checked))
