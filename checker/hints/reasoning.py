"""What all the ways to narrow a query's windows have in common."""

from ..trusted.lemmas import CountingLemma
from .windows import Windows


class Reasoning:
    """Narrows windows by one constraint, noting the lemmas with which z3 can do the same."""

    def __init__(self, lemmas: dict[CountingLemma, None]) -> None:
        self._lemmas = lemmas

    def note(self, lemma: CountingLemma) -> None:
        self._lemmas[lemma] = None

    def narrow(self, windows: Windows) -> None:
        """One round. Raises EmptiedError on a contradiction."""

    def look_harder(self, windows: Windows) -> None:
        """A dearer look for a contradiction, taken once, when narrowing has stopped."""
