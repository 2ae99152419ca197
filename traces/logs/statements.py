"""What a line of a log says."""

from typing import Final, NamedTuple

# How far an explanation can be judged.
ORDINARY: Final = 0
HAS_UNNAMED: Final = 1
CONCLUDES_TRUE: Final = 2
HAS_FALSE_REASON: Final = 3

# How it is written.
WITH_ARROW: Final = 0
AS_NOGOOD: Final = 1
BY_CHUFFED: Final = 2


class Explanation:
    """Its literals are those of the trace format, or `@7>=1` and `@7<=0` for a numbered one.

    `lit` is None for a conflict, and `by` if it names no constraint. `node` is that of Chuffed's
    search where it first stood.
    """

    def __init__(
        self,
        reason: list[str],
        lit: str | None,
        standing: int,
        form: int,
        by: tuple[str, ...] | None = None,
        rule: str | None = None,
    ) -> None:
        self.reason: Final = reason
        self.lit: Final = lit
        self.standing: Final = standing
        self.form: Final = form
        self.by: Final = by
        self.rule: Final = rule
        self.node: int | None = None


class NewRun(NamedTuple):
    """A header after the first. Nothing of what came before it holds any more."""


class Bound(NamedTuple):
    literal: str


class Found(NamedTuple):
    """A solution, perhaps with variables left out. If it `is_blocked`, later lines exclude it."""

    values: dict[str, int]
    is_blocked: bool
