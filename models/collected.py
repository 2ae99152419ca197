"""What the decorators have made while a user's file was running."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final


class Collected:
    def __init__(self) -> None:
        self._open: list[list[object]] = []

    def note(self, made: object) -> None:
        for collection in self._open:
            collection.append(made)

    @contextmanager
    def meanwhile(self) -> Iterator[list[object]]:
        self._open.append([])
        try:
            yield self._open[-1]
        finally:
            self._open.pop()


COLLECTED: Final = Collected()
