"""What a run of the fuzzer found and covered."""

from dataclasses import asdict, dataclass, field
from typing import Final, Literal

from ...traces.errors import counted

_CAUSES_SHOWN: Final = 3


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A case that went wrong, shrunk and saved. As a condition it is always false.

    Attributes:
        variables: How many the shrunk model has.
        replay: The command that runs it again.
        replayed: Whether an earlier run saved it.
        command: For a FlatZinc solver, the command that shows it in `folder` without lcgcheck.
        expected: What that should have printed.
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
    """A run of the fuzzer. It is true only if it is clean, some case was judged, and no saved
    finding was skipped.

    Attributes:
        status: `interrupted` is by Ctrl-C, SIGTERM or SIGHUP, before any finding.
        examples: How many cases were tried.
        gave_up: How many of them a command answered with a bare `unknown`.
        brute_forced: How many answers were compared with the true one.
        fixpoints: How many of a rule's fixpoints were compared with its direct statement.
        nogoods: How many were checked.
        explanations: How many were checked, by `RULE` or `RULE=STRATEGY`.
        searches: The nogoods again, by `search=NAME` and `branching=NAME`.
        never_fired: The rules, strategies and searches whose count is 0.
        passed: The saved findings that no longer fail.
        skipped: Why other saved findings were not replayed.
        other_solver: Which of those that passed were found with another solver.
        known: How many cases failed for each cause that `--known` marks.
        solutions: For a FlatZinc solver, how many were checked.
        builtins: For a FlatZinc solver, how many cases passed with each builtin.
        refused: The builtins and search choices that it refused, which are drawn no more.
        set_aside: Why some cases were not wholly judged.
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
