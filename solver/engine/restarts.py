"""When to go back to the root."""

from typing import Final

from mypy_extensions import i64

_NEVER: Final = 1 << 62


class Restarts:
    """After `base` conflicts, and then at intervals that grow by `factor`. Never, for base 0."""

    def __init__(self, base: int, factor: float) -> None:
        self._interval = float(min(base or _NEVER, _NEVER))
        self._factor: Final = factor
        self._next: i64 = int(self._interval)

    def is_due(self, conflicts: i64) -> bool:
        return conflicts >= self._next

    def demand(self) -> None:
        self._next = 0

    def done(self, conflicts: i64) -> None:
        self._interval = min(self._interval * self._factor, float(_NEVER))
        self._next = conflicts + int(self._interval)
