"""What may decide ahead of the activities."""

from .lits import TRUE, Lit


class Guide:
    """This one has nothing to say."""

    def plan(self) -> list[int]:
        """Decisions to try all at once, at the start, with no propagation between them."""
        return []

    def next_decision(self) -> Lit:
        """A literal that is neither true nor false; TRUE leaves the choice to the activities."""
        return TRUE

    def backtrack(self) -> None:
        """The trail has gone back."""

    def gives_up(self) -> bool:
        """There was a conflict. Returns whether that was one too many."""
        return False

    def solved(self) -> None:
        """There is a solution."""
