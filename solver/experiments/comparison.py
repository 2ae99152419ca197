"""From outcomes to paired figures."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from statistics import fmean, geometric_mean
from typing import Final

from .running import Experiment, Key
from .trial import Moment, Outcome

# Each figure, and the least value that a ratio takes it to have, so that a 0 does no harm.
METRICS: Final = {"conflicts": 1, "decisions": 1, "lbd": 1, "length": 1, "arcs": 1, "seconds": 1e-3}


@dataclass(frozen=True)
class Figure:
    """The arithmetic mean; the geometric mean of its ratios to the baseline; that test's p; and
    the arithmetic mean of the ratios, which some papers give."""

    mean: float
    ratio: float
    p: float | None
    mean_ratio: float


@dataclass(frozen=True)
class Row:
    configuration: str
    runs: int
    proved: int
    figures: dict[str, Figure]


@dataclass(frozen=True)
class Comparison:
    """A *pair* is an instance and a seed. `moments` has only those on which all can be compared."""

    moments: dict[Key, Moment]
    pairs: int
    left_out: int
    rows: list[Row]

    def values(self, configuration: str, metric: str) -> list[float]:
        return _values(self.moments, configuration, metric)


def compare(experiment: Experiment, outcomes: Mapping[Key, Outcome], *, at_end: bool) -> Comparison:
    ended = {key.configuration for key, outcome in outcomes.items() if outcome.end is not None}
    names = [name for name in experiment.configurations if name in ended or not ended]
    moments: dict[Key, Moment] = {}
    for instance, model in experiment.models.items():
        sign = (
            0 if at_end or model.objective is None else 1 if model.objective.sense == "min" else -1
        )
        for seed in experiment.seeds:
            keys = [Key(instance, seed, name) for name in names]
            common = _common_moments([outcomes.get(key, Outcome()) for key in keys], sign)
            moments.update(zip(keys, common, strict=bool(common)))
    pairs = len(moments) // len(names)
    rows = []
    for name in names:
        own = [outcome for key, outcome in outcomes.items() if key.configuration == name]
        proved = sum(is_proof(outcome) for outcome in own)
        figures = {metric: _figure(moments, name, names[0], metric) for metric in METRICS if pairs}
        rows.append(Row(name, len(own), proved, figures))
    return Comparison(moments, pairs, len(experiment.models) * len(experiment.seeds) - pairs, rows)


def is_proof(outcome: Outcome) -> bool:
    return outcome.status in ("optimal", "infeasible") and outcome.verdict in (None, "valid")


def troubles_of(experiment: Experiment, outcomes: Mapping[Key, Outcome]) -> dict[Key, str]:
    """Runs that crashed, were not found valid, or made a claim that another's solution refutes."""
    troubles = {}
    for instance, model in experiment.models.items():
        own = {
            key: outcome for key, outcome in sorted(outcomes.items()) if key.instance == instance
        }
        sign = -1 if model.objective is not None and model.objective.sense == "max" else 1
        costs = {k: sign * (o.solutions[-1].objective or 0) for k, o in own.items() if o.solutions}
        best = min(costs, key=costs.__getitem__, default=None)
        for key, outcome in own.items():
            if outcome.error or outcome.verdict not in (None, "valid"):
                troubles[key] = (
                    outcome.error or f"check-trace says {outcome.verdict}: {outcome.fault}"
                )
            elif best and is_proof(outcome) and costs[best] < costs.get(key, math.inf):
                troubles[key] = f"it says {outcome.status}, but {best.configuration} did better"
    return troubles


def _common_moments(outcomes: list[Outcome], sign: int) -> list[Moment]:
    """When each first reached the best objective that all did, as van Vliet compares them.

    With a `sign` of 0, or where all prove that there is no solution, it is when each ended.
    """
    ends = [outcome.end for outcome in outcomes if outcome.end is not None]
    if len(ends) < len(outcomes):
        return []
    if sign == 0 or all(outcome.status == "infeasible" for outcome in outcomes):
        return ends
    if not all(outcome.solutions for outcome in outcomes):
        return []

    def cost(moment: Moment) -> int:
        return sign * (moment.objective or 0)

    target = max(cost(outcome.solutions[-1]) for outcome in outcomes)
    return [next(m for m in outcome.solutions if cost(m) <= target) for outcome in outcomes]


def _values(moments: Mapping[Key, Moment], configuration: str, metric: str) -> list[float]:
    return [getattr(m, metric) for key, m in moments.items() if key.configuration == configuration]


def _figure(moments: Mapping[Key, Moment], name: str, baseline: str, metric: str) -> Figure:
    ours, theirs = (_values(moments, configuration, metric) for configuration in (name, baseline))
    least = METRICS[metric]
    ratios = [max(a, least) / max(b, least) for a, b in zip(ours, theirs, strict=True)]
    return Figure(fmean(ours), geometric_mean(ratios), _p_value(ratios), fmean(ratios))


def _p_value(ratios: list[float]) -> float | None:
    """Wilcoxon's signed-rank test, two-sided, on the logarithms. Effort is far from normal."""
    logarithms = [math.log(ratio) for ratio in ratios if ratio != 1]
    if not logarithms or find_spec("scipy") is None:
        return None
    from scipy.stats import wilcoxon

    return float(wilcoxon(logarithms).pvalue)
