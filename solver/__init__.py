"""A lazy-clause-generation solver that writes every propagation to a trace."""

from .disjunctive.strategy import Pruning
from .options import Options
from .plugins import strategy
from .result import Result, Stats
from .solving import Interrupted, solve

__all__ = ["Interrupted", "Options", "Pruning", "Result", "Stats", "solve", "strategy"]
