"""The independent checker: z3 decides each explanation, and PySAT each nogood."""

from .check import Interrupted, check_trace
from .schemes.scheme import Scheme, scheme
from .verdict import Failure, Verdict

__all__ = ["Failure", "Interrupted", "Scheme", "Verdict", "check_trace", "scheme"]
