"""A propagator whose work is done by interpreted code."""

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from .lines import Lines
from .propagator import Causes, Propagator, Step


class Delegate(Propagator):
    def __init__(
        self, causes: Causes, run: Callable[[], bool], fill: Callable[[Step], None], cited: bytes
    ) -> None:
        super().__init__(causes)
        self.dear = True
        self._run: Final = run
        self._fill: Final = fill
        self._cited: Final = cited

    def propagate(self) -> bool:
        return self._run()

    def explain(self, step: Step) -> None:
        self._fill(step)

    def cite(self, why: i64, lines: Lines) -> None:
        lines.text(self._cited)
