"""What may decide ahead of the activities."""

from .activity import Activity
from .lits import TRUE, Lit


class Guide:
    """This one has nothing to say."""

    def is_strict(self) -> bool:
        """Whether the search may decide nothing ahead of it, not even a bound on the objective."""
        return False

    def plan(self) -> list[int]:
        """Decisions to try all at once, at the start, with no propagation between them."""
        return []

    def next_decision(self, activity: Activity) -> Lit:
        """A literal that is neither true nor false; TRUE leaves the choice to the activities."""
        return TRUE

    def backtrack(self) -> None:
        """The trail has gone back."""

    def restarted(self) -> None:
        """A new run begins."""

    def gives_up(self) -> bool:
        """There was a conflict. Returns whether that was one too many."""
        return False

    def solved(self) -> None:
        """There is a solution."""
