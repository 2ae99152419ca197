"""Hypothesis strategies for small models, their parts, and the solver's options.

All of them shrink towards few variables, small numbers near zero, and the default options.
"""

from .choice import instances
from .configurations import options
from .constraints import (
    SOLVER_CONSTRAINTS,
    all_differents,
    clauses,
    cumulatives,
    disjunctives,
    elements,
    hall_sets,
    linears,
    literals,
    maximums,
    models,
    products,
    puzzles,
    tables,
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

__all__ = [
    "SOLVER_CONSTRAINTS",
    "all_differents",
    "clauses",
    "crowds",
    "cumulatives",
    "disjunctives",
    "elements",
    "hall_sets",
    "instances",
    "jobshops",
    "linears",
    "literals",
    "machines",
    "maximums",
    "models",
    "networks",
    "openshops",
    "options",
    "packings",
    "products",
    "projects",
    "puzzles",
    "resources",
    "tables",
    "timelag_shops",
    "variables",
]
