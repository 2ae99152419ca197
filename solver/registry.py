"""The rules and their explanation strategies, by name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from .disjunctive.detectable import DetectablePrecedences
from .disjunctive.detectable_strategies import LastCluster, LiftedWindow, PreviouslyScheduled
from .disjunctive.overload import Overload, Window
from .disjunctive.rule import Rule
from .disjunctive.strategy import Naive, Strategy
from .disjunctive.tasks import Task
from .engine.problem import Problem


@dataclass(frozen=True)
class RuleEntry:
    kind: Callable[[Problem, list[Task], Strategy, bytes], Rule]
    directions: tuple[bool, ...]  # whether each of its propagators is mirrored
    strategies: dict[str, Strategy]
    default: str


@dataclass(frozen=True)
class Chosen:
    """A rule that is turned on, with its strategy."""

    name: str
    rule: RuleEntry
    strategy: Strategy


RULES: Final = {
    "overload": RuleEntry(Overload, (False,), {"naive": Naive(), "window": Window()}, "window"),
    "detectable-precedences": RuleEntry(
        DetectablePrecedences,
        (False, True),
        {
            "naive": Naive(),
            "previously-scheduled": PreviouslyScheduled(),
            "last-cluster": LastCluster(),
            "lifted-window": LiftedWindow(),
        },
        "last-cluster",
    ),
}
DEFAULT_RULES: Final = ("overload", "detectable-precedences")
UNSOUND: Final = frozenset({("detectable-precedences", "lifted-window")})
