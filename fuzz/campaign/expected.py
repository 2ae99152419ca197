"""Which rules should fire in a run."""

from collections.abc import Sequence
from typing import Any, Final

from ...solver.loading import POSTS
from ...solver.registry import CONSTRAINT_OF
from ..solvers.flatzinc import FlatZinc
from ..solvers.interface import Offer, Solver

ANY_RULE: Final = "any rule"
# The labels that our solver's steps can have beside its rules', for each type of constraint.
_LABELS: Final = {
    "linear": ("linear", "precedence", "negative-cycle", "cycle", "nogood"),
    "clause": ("clause", "edge", "nogood"),
    "disjunctive": ("disjunctive", "precedence", "edge", "nogood"),
    "all_different": ("nogood",),
    **dict.fromkeys(("cumulative", "optional_cumulative"), ("nogood",)),
    **dict.fromkeys(("optional_disjunctive", "setup_disjunctive"), ("disjunctive",)),
    "offset_element": ("element",),
}


def expected_labels(solver: Solver[Any], offer: Offer, constraints: Sequence[str]) -> list[str]:
    """Of another solver's rules nothing is known, so any one will do."""
    if solver.subject.answers_only or (isinstance(solver, FlatZinc) and not solver.evidence()):
        return []
    if not solver.subject.is_ours():
        return [ANY_RULE]
    labels = [label for label, _ in offer.propagators]
    if len(labels) == len(offer.types) > 0:  # plug-ins with propagators alone
        return labels
    for name in constraints:
        own = name.replace("_", "-") if name in POSTS else "decomposition"
        labels += _LABELS.get(name, (own,))
    for rule, names in offer.catalogue.items():
        if CONSTRAINT_OF.get(rule, "disjunctive") in constraints:
            labels += [f"{rule}={name}" for name in names]
    return sorted(set(labels))
