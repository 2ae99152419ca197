"""Verify the explanations and proofs of lazy-clause-generation solvers.

The public API is in `lcgcheck.traces`, `lcgcheck.solver`, `lcgcheck.checker` and `lcgcheck.fuzz`.
"""

__version__ = "0.1.0"
