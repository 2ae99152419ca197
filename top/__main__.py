"""`python -m lcgcheck`."""

from .console.launch import lcgcheck

lcgcheck()
