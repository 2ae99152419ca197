"""What a run of the fuzzer found and covered."""

from dataclasses import asdict, dataclass, field
from typing import Final, Literal

from ...traces.errors import counted

_CAUSES_SHOWN: Final = 3


@dataclass(frozen=True, kw_only=True)
class Finding:
    """`replay` is a command. `replayed` says that it was saved by an earlier run.

    For a solver that reads FlatZinc, `command` shows it with no help from us, in the `folder`,
    and `expected` says what it should have printed. It is always false, since something went wrong.
    """

    cause: str
    message: str
    folder: str
    variables: int
    replay: str
    replayed: bool
    command: str | None = None
    expected: str | None = None

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return f"<Finding {self.cause}: {self.message[:200]}; in {self.folder}>"


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`explanations` counts those checked, by `RULE` or `RULE=STRATEGY`, and `searches` the
    nogoods, by `search=NAME` and `branching=NAME`.

    `never_fired` names those that should have been among them. `passed` lists the saved findings
    that no longer fail, and `skipped` says of others why they could not be replayed.
    `other_solver` says which of those that passed were found with another solver than this.
    `known` counts the cases that failed for each cause that was marked so. For a solver that reads
    FlatZinc, `builtins` counts the cases that passed with each, and
    `set_aside` why some were not judged. `refused` has builtins and search choices.

    It is true only if the run is clean, some case was judged, and no saved finding was skipped.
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
    known: dict[str, int] = field(default_factory=dict)
    solutions: int = 0
    builtins: dict[str, int] = field(default_factory=dict)
    refused: list[str] = field(default_factory=list)
    set_aside: dict[str, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.status == "clean" and self.examples > self.gave_up and not self.skipped

    def __repr__(self) -> str:
        facts = [self.status, counted(self.examples, "case"), f"seed {self.seed}"]
        facts += [f"{self.gave_up:,} given up"] if self.gave_up else []
        facts += [f"{len(self.skipped):,} skipped"] if self.skipped else []
        causes = [finding.cause for finding in self.findings[:_CAUSES_SHOWN]]
        causes += ["..."] if self.findings[_CAUSES_SHOWN:] else []
        return f"<Summary {'; '.join([', '.join(facts), *causes])}>"

    def to_json(self) -> dict[str, object]:
        return asdict(self)
