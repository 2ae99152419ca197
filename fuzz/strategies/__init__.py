"""Hypothesis strategies for small models, their parts, and the solver's options.

All of them shrink towards few variables, small numbers near zero, and the default options.

| strategy | draws |
|---|---|
| `instances` | a mix of those below, moved into negative times, across 2³¹, or to ±10¹² |
| `machines`, `resources` | a few tasks on one of those, with windows round a hidden schedule |
| `crowds` | thin and tall tasks on one resource |
| `projects` | tasks with precedences, on one resource or two |
| `jobshops`, `openshops`, `timelag_shops` | up to 18, 9 and 12 operations |
| `hall_sets` | overlapping `all_different` constraints with few values to spare |
| `packings` | tasks that need several machines before a close deadline |
| `networks` | time lags in cycles, on very wide domains |
| `puzzles` | many disequalities on a few values |
| `models` | any mix of the parts below |
| `options` | the solver's sound `Options` |

The parts are `variables`, `literals`, `linears`, `clauses`, `disjunctives`, `all_differents`,
`cumulatives`, `elements`, `tables`, `products` and `maximums`. Each has its odd cases: holes;
fixed, empty and repeated variables; constants; empty constraints; zero and negative sizes; a demand
above the capacity.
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
