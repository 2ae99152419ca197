"""Draws that the strategies share. Building a strategy costs more than drawing from it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, settings
from hypothesis import strategies as st
from hypothesis.database import DirectoryBasedExampleDatabase

Item = TypeVar("Item")


@lru_cache(maxsize=4096)
def _integers(low: int, high: int) -> st.SearchStrategy[int]:
    return st.integers(low, high)


def between(draw: st.DrawFn, low: int, high: int) -> int:
    return draw(_integers(low, high))


def pick(draw: st.DrawFn, items: Sequence[Item]) -> Item:
    """Shrinks towards the first. Repeat an item to make it likelier."""
    return items[between(draw, 0, len(items) - 1)]


def rarely(draw: st.DrawFn, one_in: int) -> bool:
    """Shrinks towards False."""
    return between(draw, 1, one_in) == one_in


def shuffled(draw: st.DrawFn, items: Sequence[Item]) -> list[Item]:
    rest = list(items)
    return [rest.pop(between(draw, 0, len(rest) - 1)) for _ in items]


class Stop(BaseException):
    """Hypothesis lets it through, where it would take an Exception for a failure."""


class FoundError(Exception):
    """Tells hypothesis that a case is one to shrink."""


def quiet_settings(examples: int, database: str | None = None) -> settings:
    """Whatever profile is loaded. They go above `seed`, which would turn the database off."""
    return settings(
        settings.get_profile("default"),
        max_examples=examples,
        database=DirectoryBasedExampleDatabase(database) if database else None,
        phases=[Phase.reuse, Phase.generate, Phase.target, Phase.shrink],
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
