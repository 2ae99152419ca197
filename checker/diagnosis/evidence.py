"""What has to be noted at the moment of a failure, since the trail moves on."""

from dataclasses import dataclass, field
from typing import Any

from ...traces.literals import Literal
from ...traces.records import Constraint
from ..kernel.replay import Replay
from ..kernel.terms import Atom
from ..tactics.query import Query, with_root
from ..verdict import Failure


@dataclass
class Evidence:
    """`learned` has fields for the failure. `bit` stands for it in `Blame`.

    `known` is what was true of the step's variables, and `base` what it may assume. For a nogood,
    `premises` are its nearest ones, each as literals that cannot all be true. For an
    `explain`, `too_early` may have been true before its reason was.
    """

    failure: Failure
    step: Any
    bit: int
    learned: dict[str, Any] = field(default_factory=dict)
    known: list[Literal] = field(default_factory=list)
    too_early: list[Literal] = field(default_factory=list)
    base: Query = field(default_factory=lambda: Query((), ()))
    reason: list[Literal] = field(default_factory=list)
    premises: list[list[Literal]] = field(default_factory=list)
    all_premises: list[list[Literal]] | None = None
    earlier_solution: dict[str, int] | None = None


def base_query(
    replay: Replay, constraints: tuple[Constraint, ...], atoms: list[Atom], *, assume_root: bool
) -> Query:
    """A step's query, without its own literals."""
    names = Query(constraints, tuple(atom.literal() for atom in atoms)).names()
    base = Query(constraints, (), frozenset(x for x in names if replay.terms.variables[x].boolean))
    return with_root(base, names, replay.terms, replay.trail.root_size()) if assume_root else base
