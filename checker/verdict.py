"""The checker's answer."""

from dataclasses import asdict, dataclass, field
from typing import Literal

from ..traces.errors import counted
from ..traces.names import NO_NAMES, Names
from ..traces.records import Constraint, End

Kind = Literal["explanation", "reason", "nogood", "solution", "claim", "model"]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """A step's conclusion (None for a conflict), its reason with factors expanded, and `by`."""

    lit: str | None
    reason: tuple[str, ...]
    by: tuple[Constraint, ...]
    undeclared: tuple[str, ...] = ()  # its variables whose witness is outside the declared bounds
    is_guess: bool = False  # whether `by` is only the likeliest of several constraints


@dataclass(frozen=True, kw_only=True)
class Repair:
    """An explanation that z3 has confirmed. `change` says how it differs from the refuted one."""

    lit: str | None
    reason: tuple[str, ...]
    change: str


@dataclass(frozen=True, kw_only=True)
class Failure:
    """A step that is refuted or, in `Verdict.undecided`, one that could not be decided.

    A field is None, and left out of the JSON, where it does not apply or is not known.

    Attributes:
        line: Where the step stands in the file.
        kind: Which of the five rules of a valid trace it breaks, or `model`.
        rule: The step's own label.
        explanation: The step, with its factors expanded. In the JSON: `lit`, `reason` and `by`.
        witness: Values that satisfy `by` and the reason, but not `lit`.
        repair: The `lit` and `reason` of a step that z3 has confirmed, and the `change` in words.
        within_domains: Whether it also fails inside the declared domains; in the terminal, "harm".
        claim_rests_on_it: Whether the proof of the final claim uses this step.
        literal: Of a bad reason, the literal that was not true.
        true_from: The line that made that literal true. If it comes after the pruning, a lazy
            reason has used a later bound.
        true_until: The line of a `backtrack` that has undone that literal, so the reason is stale.
        assignment: Of a bad nogood, a value for each term that makes its literals true and breaks
            no premise; in the terminal, "escape".
        nearest_witness: Of an undecided line of a log, values that break it and satisfy the
            likeliest constraint, but perhaps not the others.
        true_with: Constraints that it does not cite, and that would make it true.
        true_within: Variables whose declared domains would make it true.
        node: Of a line of Chuffed's log, its first column: the node of the search.
        with_lines: Of a log's line with numbered literals, the others with which it excludes the
            witness. `reason` then has the named literals of them all.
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
    node: int | None = None
    with_lines: list[int] | None = None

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
    """What `--audit` found for one rule.

    Attributes:
        sampled: How many steps were looked at.
        tight: How many of them could lose nothing.
        literals: How many literals their reasons have.
        dropped: How many of those could go.
        lifted: How far the rest could be lifted, in all.
        worst: The loosest step: its `line`, `lit` and `reason`, and the reason that is `enough`.
    """

    sampled: int
    tight: int
    literals: int
    dropped: int
    lifted: int
    worst: LooseStep | None


@dataclass(frozen=True, kw_only=True)
class GivenSolution:
    """What became of the solution that `--solution` gave.

    Attributes:
        objective: Its objective.
        completed: How many variables it left out. They get values that fit, with the best
            objective.
        cut_off_at: The line of the first step that cuts it off.
        lost_at: The line of the first nogood or root propagation that cuts it off. After that, the
            search cannot find it.
        lost_by: The line of the false step that this came from.
        matched_at: The line of the trace's first solution that is as good.
        excluded: Why the model in the trace has no such solution, if `--model` has it.
        passed_over: Names in it that the FlatZinc has no variable for, since MiniZinc works them
            out from others or has simplified them away. Their values were not used.
    """

    objective: int | None
    completed: int
    cut_off_at: int | None = None
    lost_at: int | None = None
    lost_by: int | None = None
    matched_at: int | None = None
    excluded: str | None = None
    passed_over: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LogSummary:
    """What the true lines of an explanation log needed.

    Attributes:
        needed: How many needed only arithmetic, how many one constraint, and so on.
        by_kind: The same for each builtin.
        by_constraint: How many each constraint implied.
        several: The first 10,000 lines that needed several constraints or the whole model.
        several_by_rule: How many such lines each rule has.
        unnamed: How many lines went unchecked, since a literal had no name, or only a number that
            could not be resolved away.
        unended: The last line, if it has no line end and so may be cut off.
        skipped: How many lines were other output, or commented out.
        bound: The bound on the objective that was assumed, if no solution backs it. Those of
            several runs are joined by "and".
        lines: How many explanations and nogoods were read.
        unchecked: How many of them were still waiting when the check ended early.
        suspects: The first 10,000 lines that were skipped or glued, and look like the log's own.
        impossible: The first 10,000 different lines whose reason can never hold.
        unused: The constraints that no line was laid to, each by its first id.
        unused_kinds: The builtins of which no constraint was used.
        strict: Whether each line had to follow from one constraint or from earlier lines.
    """

    needed: dict[str, int]
    by_kind: dict[str, dict[str, int]]
    by_constraint: dict[str, int]
    several: list[int]
    several_by_rule: dict[str, int]
    unnamed: int
    unended: int | None
    skipped: int
    bound: str | None
    lines: int = 0
    unchecked: int = 0
    suspects: list[int] = field(default_factory=list)
    impossible: list[int] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    unused_kinds: list[str] = field(default_factory=list)
    strict: bool = False


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What the checker found. It is true only if it is `valid`, so `assert verdict` is a test.

    Attributes:
        claim: The `end` record's `status`, `objective` and `bound`.
        failures: The first 10,000, and any later ones that the claim rests on, in line order.
        failure_count: How many there are in all.
        undecided: Up to 10,000 steps that z3 or PySAT could not settle.
        unfinished: Why the check did not reach an `end` record, if it did not.
        nogoods: How many were `checked`, `failed` and `undecided`. The JSON has the numbers of
            checked `explanations`, `nogoods` and `solutions` under `counts`.
        rules: The same for the explanations with each label, and under "" for those with none.
        assumption: What `--model` took for granted about a FlatZinc file.
        audit: With `--audit`, how loose each rule is.
        extracted: With `--extract`, the files that were saved.
        instance: What the traced run solved, if the header says so.
        started: When it began, if the header says so.
        solution: With `--solution`, what became of it.
        log: For a log, what its lines needed.
        listed: For a trace that lists solutions, how many different ones. The JSON has them under
            `listed`, as `solutions`, beside the `vars` of `listed_by`.
        listed_by: The variables that tell them apart, if not all do.
        names: What a MiniZinc model calls the variables and constraints that are mentioned here.
            All other fields have the FlatZinc's own names.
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
    listed: int | None = None
    listed_by: tuple[str, ...] | None = None
    names: Names = NO_NAMES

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
        return f"<Verdict {self.verdict}: {self.names.shown(detail)}>"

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
            extras["solution"] = {k: v for k, v in asdict(self.solution).items() if v != ()}
        if self.names:
            extras["names"] = self.names.to_json()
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
