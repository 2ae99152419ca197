"""Hypothesis strategies for small models, their parts, and the solver's options.

All of them shrink towards few variables, small numbers near zero, and the default options.
"""

from .choice import instances
from .configurations import options
from .constraints.all_different import draws as all_differents
from .constraints.clause import draws as clauses
from .constraints.cumulative import draws as cumulatives
from .constraints.disjunctive import draws as disjunctives
from .constraints.element import draws as elements
from .constraints.linear import draws as linears
from .constraints.maximum import draws as maximums
from .constraints.table import draws as tables
from .constraints.times import draws as products
from .mixtures import SOLVER_CONSTRAINTS, hall_sets, models, puzzles
from .parts import literals, variables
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
