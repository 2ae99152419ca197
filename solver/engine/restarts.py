"""When to go back to the root."""

from typing import Final

from mypy_extensions import i64

_NEVER: Final = 1 << 62


class Restarts:
    """After `base` conflicts, and never if that is 0. Then the intervals are multiples of it that
    are `geometric`, growing by `factor`; `linear`; or those of Luby's sequence.
    """

    def __init__(self, kind: str, base: int, factor: float) -> None:
        self._kind: Final = kind
        self._base: Final = float(min(base or _NEVER, _NEVER))
        self._interval = self._base
        self._factor: Final = factor
        self._runs = 1
        self._next: i64 = int(self._interval)

    def is_due(self, conflicts: i64) -> bool:
        return conflicts >= self._next

    def demand(self) -> None:
        self._next = 0

    def done(self, conflicts: i64) -> None:
        self._runs += 1
        interval = self._interval * self._factor
        if self._kind != "geometric":
            interval = self._base * float(luby(self._runs) if self._kind == "luby" else self._runs)
        self._interval = min(interval, float(_NEVER))
        self._next = conflicts + int(self._interval)


def luby(run: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, and so on."""
    while run & (run + 1):
        run -= (1 << (run.bit_length() - 1)) - 1
    return (run + 1) >> 1
