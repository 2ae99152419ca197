"""The rules, their explanation strategies and the branchings, by name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Final, Generic, TypeVar

from .alldifferent.strategy import Graph
from .cumulative import edge_finding as energy
from .cumulative import strategies as time_table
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
from .disjunctive.list_scheduling import ListScheduling
from .disjunctive.machine import Machine
from .disjunctive.rule import Kind
from .disjunctive.strategy import Naive, Strategy
from .engine.dispatch import SmallestStart
from .engine.guide import Guide
from .engine.problem import Problem
from .own.propagators import Propagator

AnyStrategy = TypeVar("AnyStrategy")


@dataclass(frozen=True, kw_only=True)
class Entry(Generic[AnyStrategy]):
    strategies: dict[str, AnyStrategy]
    default: str


@dataclass(frozen=True, kw_only=True)
class RuleEntry(Entry[Strategy]):
    kind: Kind
    directions: tuple[bool, ...] = (False, True)  # whether each of its propagators is mirrored
    variants: dict[str, Kind] = field(default_factory=dict)  # of strategies that prune otherwise


RULES: Final = {
    "overload": RuleEntry(
        kind=overload.Overload,
        strategies={"naive": Naive(), "window": overload.Window()},
        default="window",
        directions=(False,),
    ),
    "detectable-precedences": RuleEntry(
        kind=DetectablePrecedences,
        strategies={
            "naive": Naive(),
            "previously-scheduled": detectable_strategies.PreviouslyScheduled(),
            "last-cluster": detectable_strategies.LastCluster(),
            "window": detectable_strategies.Window(),
            "lifted-window": detectable_strategies.LiftedWindow(),
        },
        default="last-cluster",
    ),
    "edge-finding": RuleEntry(
        kind=EdgeFinding,
        strategies={
            "naive": Naive(),
            "window": edge_finding_strategies.Window(),
            "edges": edge_finding_strategies.Edges(),
        },
        default="window",
        variants={"edges": EdgeFindingOnEdges},
    ),
    "not-first-not-last": RuleEntry(
        kind=not_first.NotFirst,
        strategies={"naive": Naive(), "window": not_first.Window(), "subset": not_first.Window()},
        default="window",
        variants={"subset": not_first.NotFirstOnSubsets},
    ),
    "transitivity": RuleEntry(
        kind=transitivity.Transitivity,
        strategies={"edges": transitivity.Edges()},
        default="edges",
        directions=(False,),
    ),
    "precedence-bounds": RuleEntry(
        kind=precedence_bounds.PrecedenceBounds,
        strategies={"edges": precedence_bounds.Edges()},
        default="edges",
    ),
}
TIME_TABLE: Final = Entry(
    strategies={
        "naive": time_table.Naive(),
        "big-step": time_table.BigStep(),
        "pointwise": time_table.Pointwise(),
    },
    default="pointwise",
)
ALL_DIFFERENT: Final = Entry(strategies={"graph": Graph()}, default="graph")
ALWAYS_ON: Final[dict[str, Entry[Any]]] = {"time-table": TIME_TABLE, "all-different": ALL_DIFFERENT}
ENERGY: Final = "time-table-edge-finding"
FOR_RESOURCES: Final[dict[str, Entry[Any]]] = {
    ENERGY: Entry(
        strategies={
            "naive": energy.Naive(),
            "lifted": energy.Lifted(),
            "factorised": energy.Lifted(factorised=True, lazy=False),
            "lazy-factorised": energy.Lifted(factorised=True),
        },
        default="lazy-factorised",
    )
}
CONSTRAINT_OF: Final = {  # of the rules that are not for machines
    "time-table": "cumulative",
    "all-different": "all_different",
    ENERGY: "cumulative",
}
PLUGGED: Final[dict[str, Propagator]] = {}  # what plug-in files have brought, by label
DEFAULT_RULES: Final = ("edge-finding",)
UNSOUND: Final = frozenset({("detectable-precedences", "lifted-window")})

BRANCHINGS: Final[dict[str, Callable[[Problem, list[Machine]], Guide]]] = {
    "activity": ListScheduling,
    "smallest-start": lambda problem, _: SmallestStart(problem),
    "first-on-tightest": FirstOnTightest,
    "longest-pair": LongestPair,
}


def every_rule() -> dict[str, Entry[Any]]:
    return {**RULES, **ALWAYS_ON, **FOR_RESOURCES}
