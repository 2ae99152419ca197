"""The independent checker: z3 decides each explanation, and PySAT each nogood."""

from .check import check_trace
from .verdict import Failure, Verdict

__all__ = ["Failure", "Verdict", "check_trace"]
