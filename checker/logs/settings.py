"""The options that bear on a log."""

from typing import Final, NamedTuple

_QUICK_SECONDS: Final = 1.0


class Settings(NamedTuple):
    """As for `check_trace`. `deadline` is on the monotonic clock."""

    query_timeout: float
    deadline: float
    direct: bool
    first: bool
    strict: bool
    allow_unnamed: bool
    all_solutions: bool

    @property
    def quick_timeout(self) -> float:
        """For the first try at a line."""
        return min(self.query_timeout, _QUICK_SECONDS)
