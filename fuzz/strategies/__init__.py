"""Hypothesis strategies for small models, their parts, and the solver's options.

All of them shrink towards few variables, small numbers near zero, and the default options.
"""

from .choice import SOLVER_CONSTRAINTS, instances
from .constraints import (
    all_differents,
    clauses,
    cumulatives,
    disjunctives,
    hall_sets,
    linears,
    literals,
    models,
    puzzles,
    variables,
)
from .schedules import (
    crowds,
    jobshops,
    machines,
    networks,
    openshops,
    packings,
    projects,
    resources,
    timelag_shops,
)
from .settings import options

__all__ = [
    "SOLVER_CONSTRAINTS",
    "all_differents",
    "clauses",
    "crowds",
    "cumulatives",
    "disjunctives",
    "hall_sets",
    "instances",
    "jobshops",
    "linears",
    "literals",
    "machines",
    "models",
    "networks",
    "openshops",
    "options",
    "packings",
    "projects",
    "puzzles",
    "resources",
    "timelag_shops",
    "variables",
]
