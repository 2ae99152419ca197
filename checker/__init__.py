"""The independent checker: z3 decides each explanation, and PySAT each nogood."""

from .check import check_trace
from .schemes.scheme import Scheme, scheme
from .verdict import Failure, Verdict

__all__ = ["Failure", "Scheme", "Verdict", "check_trace", "scheme"]
