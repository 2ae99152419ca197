"""The rules, their explanation strategies and the branchings, by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final

from .disjunctive import (
    detectable_strategies,
    edge_finding_strategies,
    not_first,
    overload,
    precedence_bounds,
    transitivity,
)
from .disjunctive.branching import FirstOnTightest, LongestPair
from .disjunctive.detectable import DetectablePrecedences
from .disjunctive.edge_finding import EdgeFinding, EdgeFindingOnEdges
from .disjunctive.machine import Machine
from .disjunctive.rule import Posting, Rule
from .disjunctive.strategy import Naive, Strategy
from .engine.dispatch import Dispatch, SmallestStart
from .engine.guide import Guide
from .engine.problem import Problem

Kind = Callable[[Posting], Rule]


@dataclass(frozen=True)
class RuleEntry:
    kind: Kind
    strategies: dict[str, Strategy]
    default: str
    directions: tuple[bool, ...] = (False, True)  # whether each of its propagators is mirrored
    variants: dict[str, Kind] = field(default_factory=dict)  # of strategies that prune otherwise


@dataclass(frozen=True)
class Chosen:
    """A rule that is turned on, with its strategy."""

    name: str
    kind: Kind
    directions: tuple[bool, ...]
    strategy: Strategy
    subset_limit: int


RULES: Final = {
    "overload": RuleEntry(
        overload.Overload, {"naive": Naive(), "window": overload.Window()}, "window", (False,)
    ),
    "detectable-precedences": RuleEntry(
        DetectablePrecedences,
        {
            "naive": Naive(),
            "previously-scheduled": detectable_strategies.PreviouslyScheduled(),
            "last-cluster": detectable_strategies.LastCluster(),
            "window": detectable_strategies.Window(),
            "lifted-window": detectable_strategies.LiftedWindow(),
        },
        "last-cluster",
    ),
    "edge-finding": RuleEntry(
        EdgeFinding,
        {
            "naive": Naive(),
            "window": edge_finding_strategies.Window(),
            "edges": edge_finding_strategies.Edges(),
        },
        "window",
        variants={"edges": EdgeFindingOnEdges},
    ),
    "not-first-not-last": RuleEntry(
        not_first.NotFirst,
        {"naive": Naive(), "window": not_first.Window(), "subset": not_first.Window()},
        "window",
        variants={"subset": not_first.NotFirstOnSubsets},
    ),
    "transitivity": RuleEntry(
        transitivity.Transitivity, {"edges": transitivity.Edges()}, "edges", (False,)
    ),
    "precedence-bounds": RuleEntry(
        precedence_bounds.PrecedenceBounds, {"edges": precedence_bounds.Edges()}, "edges"
    ),
}
DEFAULT_RULES: Final = ("edge-finding",)
UNSOUND: Final = frozenset({("detectable-precedences", "lifted-window")})

BRANCHINGS: Final[dict[str, Callable[[Problem, list[Machine]], Guide]]] = {
    "activity": lambda problem, _: Dispatch(problem),
    "smallest-start": lambda problem, _: SmallestStart(problem),
    "first-on-tightest": FirstOnTightest,
    "longest-pair": LongestPair,
}
