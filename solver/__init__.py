"""A lazy-clause-generation solver that writes every propagation to a trace."""

from .disjunctive.strategy import Pruning
from .options import Options
from .own.constraints import constraint
from .own.propagators import Arguments, propagator
from .own.state import State
from .own.strategies import HallSet, Stretch
from .own.variables import Literal, Variable
from .plugins import strategy
from .result import Result, Stats
from .solving import Interrupted, solve

__all__ = [
    "Arguments",
    "HallSet",
    "Interrupted",
    "Literal",
    "Options",
    "Pruning",
    "Result",
    "State",
    "Stats",
    "Stretch",
    "Variable",
    "constraint",
    "propagator",
    "solve",
    "strategy",
]
