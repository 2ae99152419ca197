"""A lazy-clause-generation solver that writes every propagation to a trace."""

from .disjunctive.strategy import Pruning
from .options import Options
from .plugins import strategy
from .result import Result, Stats
from .solving import solve

__all__ = ["Options", "Pruning", "Result", "Stats", "solve", "strategy"]
