"""The checker's answer."""

from dataclasses import asdict, dataclass, field
from typing import Literal

from ..traces.errors import counted
from ..traces.records import Constraint, End

Kind = Literal["explanation", "reason", "nogood", "solution", "claim", "model"]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """A step's conclusion (None for a conflict), its reason with factors expanded, and `by`."""

    lit: str | None
    reason: tuple[str, ...]
    by: tuple[Constraint, ...]
    undeclared: tuple[str, ...] = ()  # its variables whose witness is outside the declared bounds


@dataclass(frozen=True, kw_only=True)
class Repair:
    """An explanation that z3 has confirmed. `change` says how it differs from the refuted one."""

    lit: str | None
    reason: tuple[str, ...]
    change: str


@dataclass(frozen=True, kw_only=True)
class Failure:
    """A step that is refuted or, in `Verdict.undecided`, one that could not be decided.

    docs/failures.md describes the fields. Each is None where it does not apply or is not known.
    """

    line: int
    kind: Kind
    message: str
    rule: str | None = None
    explanation: Explanation | None = None
    witness: dict[str, int] | None = None
    repair: Repair | None = None
    within_domains: bool | None = None
    claim_rests_on_it: bool | None = None
    literal: str | None = None
    true_from: int | None = None
    true_until: int | None = None
    assignment: dict[str, int] | None = None
    nearest_witness: dict[str, int] | None = None
    true_with: list[str] | None = None
    true_within: list[str] | None = None

    def __repr__(self) -> str:
        rule = f" in rule {self.rule!r}" if self.rule else ""
        return f"<line {self.line}, {self.kind}{rule}: {self.message}>"

    def to_json(self) -> dict[str, object]:
        fields = {name: value for name, value in vars(self).items() if value is not None}
        fields.pop("explanation", None)
        if self.explanation is not None:
            fields["lit"] = self.explanation.lit
            fields["reason"] = list(self.explanation.reason)
            fields["by"] = [constraint.id for constraint in self.explanation.by]
        if self.repair is not None:
            fields["repair"] = vars(self.repair) | {"reason": list(self.repair.reason)}
        return fields


@dataclass(frozen=True, kw_only=True)
class Tally:
    """How many steps were checked, and how many of those failed or stayed undecided."""

    checked: int = 0
    failed: int = 0
    undecided: int = 0


@dataclass(frozen=True, kw_only=True)
class LooseStep:
    """A valid explanation. Less `dropped` literals, and `lifted` by so much, it is `enough`."""

    line: int
    lit: str | None
    reason: tuple[str, ...]
    enough: tuple[str, ...]
    dropped: int
    lifted: int


@dataclass(frozen=True, kw_only=True)
class Looseness:
    """Sums over a rule's sampled steps. A `tight` one can lose nothing, and `worst` the most."""

    sampled: int
    tight: int
    literals: int
    dropped: int
    lifted: int
    worst: LooseStep | None


@dataclass(frozen=True, kw_only=True)
class GivenSolution:
    """What became of a confirmed solution from elsewhere; docs/failures.md describes the fields."""

    objective: int | None
    completed: int
    cut_off_at: int | None = None
    lost_at: int | None = None
    lost_by: int | None = None
    matched_at: int | None = None
    excluded: str | None = None


@dataclass(frozen=True, kw_only=True)
class LogSummary:
    """What the true lines of an explanation log needed; docs/logs.md describes the fields."""

    needed: dict[str, int]
    by_kind: dict[str, dict[str, int]]
    by_constraint: dict[str, int]
    several: list[int]
    several_by_rule: dict[str, int]
    unnamed: int
    unended: int | None
    skipped: int
    bound: str | None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What the checker found. It is true only if it is `valid`, so `assert verdict` is a test.

    `failures` and `undecided` are in line order and hold at most 10,000 steps each.
    `rules` tallies explanations by their label, with "" for none.
    `unfinished` says why the check did not reach an `end` record, if it did not.
    """

    verdict: Literal["valid", "invalid", "incomplete"]
    claim: End | None
    failures: list[Failure]
    failure_count: int
    undecided: list[Failure]
    unfinished: str | None
    nogoods: Tally
    solutions: Tally
    rules: dict[str, Tally] = field(default_factory=dict)
    assumption: str | None = None
    audit: dict[str, Looseness] | None = None
    extracted: list[str] | None = None
    instance: str | None = None
    started: str | None = None
    solution: GivenSolution | None = None
    log: LogSummary | None = None
    listed: int | None = None  # how many solutions an `exhausted` trace has blocked
    listed_by: tuple[str, ...] | None = None  # the variables that tell them apart, if not all

    def __bool__(self) -> bool:
        return self.verdict == "valid"

    def __repr__(self) -> str:
        if self.failures:
            first = next((f for f in self.failures if f.claim_rests_on_it), self.failures[0])
            more = f"; and {self.failure_count - 1:,} more" if self.failure_count > 1 else ""
            detail = f"line {first.line}: {first.message}{more}"
        elif self.undecided:
            detail = f"line {self.undecided[0].line}: {self.undecided[0].message}"
        else:
            checked = sum(tally.checked for tally in self.rules.values())
            detail = self.unfinished or f"{counted(checked, 'explanation')} confirmed"
        return f"<Verdict {self.verdict}: {detail}>"

    def _repr_html_(self) -> str:
        """How a notebook shows it: with its first failures, and their pictures."""
        from .reports.page import fragment_of

        return fragment_of(self)

    def to_json(self) -> dict[str, object]:
        claim = None
        if self.claim is not None:
            stated = {key: getattr(self.claim, key) for key in ("status", "objective", "bound")}
            claim = {key: value for key, value in stated.items() if value is not None}
        run = {"instance": self.instance, "started": self.started}
        extras: dict[str, object] = {key: said for key, said in run.items() if said is not None}
        if self.audit is not None:
            extras["audit"] = {rule: asdict(looseness) for rule, looseness in self.audit.items()}
        if self.extracted is not None:
            extras["extracted"] = self.extracted
        if self.log is not None:
            extras["log"] = asdict(self.log)
        if self.listed is not None:
            extras["listed"] = {
                "solutions": self.listed,
                "vars": self.listed_by and [*self.listed_by],
            }
        if self.solution is not None:
            extras["solution"] = asdict(self.solution)
        return {
            "verdict": self.verdict,
            "claim": claim,
            "counts": {
                "explanations": sum(tally.checked for tally in self.rules.values()),
                "nogoods": self.nogoods.checked,
                "solutions": self.solutions.checked,
            },
            "failures": [failure.to_json() for failure in self.failures],
            "failure_count": self.failure_count,
            "undecided": [step.to_json() for step in self.undecided],
            "unfinished": self.unfinished,
            "assumption": self.assumption,
            "rules": {rule: vars(tally) for rule, tally in self.rules.items()},
        } | extras
