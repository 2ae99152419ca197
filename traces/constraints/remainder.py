"""The record of `remainder`."""

from .quotient import Division


class Remainder(Division, frozen=True, tag="remainder"):
    """y is not 0, and what x / y leaves, with the sign of x, is result."""
