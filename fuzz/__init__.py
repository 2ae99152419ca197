"""Feed small instances to a solver and its traces to the checker, and shrink what goes wrong."""

from . import strategies
from .campaign.run import Interrupted, fuzz, replay
from .findings.summary import Finding, Summary
from .settings import Settings

__all__ = ["Finding", "Interrupted", "Settings", "Summary", "fuzz", "replay", "strategies"]
