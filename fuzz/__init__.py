"""Feed small instances to a solver and its traces to the checker, and shrink what goes wrong."""

from . import strategies
from .campaign.run import Interrupted, fuzz, replay, shrink
from .direct.checking import Report, check_propagator
from .findings.summary import Finding, Summary
from .settings import Settings

__all__ = [
    "Finding",
    "Interrupted",
    "Report",
    "Settings",
    "Summary",
    "check_propagator",
    "fuzz",
    "replay",
    "shrink",
    "strategies",
]
