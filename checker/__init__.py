"""The independent checker: z3 decides each explanation, and PySAT each nogood."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..models.schemes.scheme import Scheme, scheme
from .check import Interrupted, check_trace
from .verdict import Failure, Verdict

if TYPE_CHECKING:
    from .explanations.single import check_explanation
    from .schemes.examining import RuleVerdict, check_rule
else:

    def __getattr__(name: str) -> object:
        """They are loaded on first use, which keeps `check-trace` quick to start."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = "explanations.single" if name == "check_explanation" else "schemes.examining"
        return getattr(import_module(f"{__name__}.{module}"), name)


__all__ = [
    "Failure",
    "Interrupted",
    "RuleVerdict",
    "Scheme",
    "Verdict",
    "check_explanation",
    "check_rule",
    "check_trace",
    "scheme",
]
