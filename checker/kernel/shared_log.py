"""What the processes that share a log tell each other: which lines one constraint implies."""

from typing import Any, Final

from .log import UNCONDITIONAL, LogKernel, Step

SLOTS: Final = 1 << 22  # lines by which a helper may be ahead
_GROUP_BITS: Final = 22


class Shared:
    """`slots` is an array of 64-bit integers in shared memory. The last has the line that the main
    process has reached, and each other a line's number and the place of its constraint.

    It is trusted: a helper runs the same reader and kernel on the same line.
    """

    def __init__(self, slots: Any) -> None:  # noqa: ANN401
        self._slots: Final = slots

    def reached(self) -> int:
        line: int = self._slots[SLOTS]
        return line

    def reach(self, line: int) -> None:
        self._slots[SLOTS] = line

    def publish(self, step: Step, line: int, place: int) -> None:
        if step.is_confirmed and step.stage is UNCONDITIONAL and place >> _GROUP_BITS == 0:
            self._slots[line % SLOTS] = line << _GROUP_BITS | place

    def confirm(self, kernel: LogKernel, step: Step, line: int) -> int:
        """The place of its constraint, or -1 if no helper has confirmed it."""
        slot: int = self._slots[line % SLOTS]
        if line == 0 or slot >> _GROUP_BITS != line or step.is_numbered:
            return -1
        kernel.confirm(step)
        return slot & (1 << _GROUP_BITS) - 1
