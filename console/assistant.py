"""How the checker gets a solver's help without importing one.

The checker trusts nothing that comes from an assistant. It evaluates each solution, and checks the
text that explains a refutation as it would check any trace.
"""

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from typing import Protocol

from ..traces import Model
from ..traces.literals import Literal


class Assistant(Protocol):
    """Deadlines are on the monotonic clock. One that `is_spent` is of no more use."""

    is_spent: bool

    def begin(self, deadline: float) -> None:
        """Propagate at the root. This comes first."""

    def knows(self, literals: Sequence[Literal]) -> bool:
        """Whether the other methods can take these."""

    def keep(self, literals: Sequence[Literal]) -> str:
        """Take it that they cannot all hold. Returns the id by which it will cite that nogood."""

    def solve(
        self, literals: Sequence[Literal], conflicts: int, deadline: float
    ) -> dict[str, int] | bool:
        """A solution in which they hold; False if there is none; True if a limit came first."""


def assistant_for(
    model: Model, edges: Iterable[Literal], write: Callable[[bytes], None]
) -> Assistant:
    """Our own solver, which is found by its name, as the commands are. Raises InputError.

    `model` has no objective. `edges` are the literals on differences that it will be asked about.
    `write` gets the steps of a trace at the level `proof`, in whole lines.
    """
    assistant: Assistant = import_module("lcgcheck.solver.assistant").Assistant(model, edges, write)
    return assistant
