"""Feed small instances to a solver and its traces to the checker, and shrink what goes wrong."""

from . import strategies
from .campaign import Interrupted, fuzz, replay
from .settings import Settings
from .summary import Finding, Summary

__all__ = ["Finding", "Interrupted", "Settings", "Summary", "fuzz", "replay", "strategies"]
