"""A lazy-clause-generation solver that writes every propagation to a trace."""

from .options import Options
from .result import Result, Stats
from .solving import solve

__all__ = ["Options", "Result", "Stats", "solve"]
