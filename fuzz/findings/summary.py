"""What a run of the fuzzer found and covered."""

from dataclasses import asdict, dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Finding:
    """`replay` is a command. `replayed` says that it was saved by an earlier run."""

    cause: str
    message: str
    folder: str
    variables: int
    replay: str
    replayed: bool


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`explanations` counts those checked, by `RULE` or `RULE=STRATEGY`, and `searches` the
    nogoods, by `search=NAME` and `branching=NAME`.

    `never_fired` names those that should have been among them. `passed` lists the saved findings
    that no longer fail, and `skipped` says of others why they could not be replayed.
    `other_solver` says which of those that passed were found with another solver than this.
    """

    status: Literal["clean", "findings", "interrupted"]
    seed: int
    seconds: float
    examples: int
    gave_up: int
    brute_forced: int
    fixpoints: int
    nogoods: int
    explanations: dict[str, int]
    searches: dict[str, int]
    never_fired: list[str]
    findings: list[Finding]
    passed: list[str]
    skipped: list[str]
    other_solver: list[str]

    def to_json(self) -> dict[str, object]:
        return asdict(self)
