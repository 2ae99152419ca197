"""`optional_cumulative` is a resource with optional tasks."""

from . import optional_disjunctive

Own = optional_disjunctive.Own
