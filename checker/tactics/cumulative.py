"""`cumulative` is a resource."""

from .resources.tactic import OnResource

Own = OnResource
