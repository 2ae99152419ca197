"""What both the terminal and the page say."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Final

from ...traces.errors import printable
from ...traces.literals import parse_literal
from ...traces.records import End
from ..trusted.meaning import Values, term_value
from ..verdict import Explanation, Failure, Looseness, LooseStep, Tally, Verdict

_MAX_RULES: Final = 30
_MAX_LINES: Final = 5
_MAX_ITEMS: Final = 100
_MAX_TERMS: Final = 24
AUDIT_COLUMNS: Final = ("sampled", "tight", "literals", "droppable", "mean lift")
Fact = tuple[str, str]


def summary(verdict: Verdict, *, assume_root: bool) -> str:
    claim = None if verdict.claim is None else _claim_in_words(verdict.claim)
    if verdict.verdict == "valid":
        steps = "every step is confirmed" + (", assuming the root" if assume_root else "")
        if claim is None:
            return f"{steps}. {_NO_CLAIM}"
        proviso = (
            f" That is for a bounded model: {verdict.assumption}" if verdict.assumption else ""
        )
        return f"{steps}, and so is the claim that {claim}.{proviso}"
    if verdict.verdict == "invalid":
        first = verdict.failures[0].line
        count = verdict.failure_count
        text = f"{count:,} failures, the first at" if count > 1 else "one failure, at"
        text += f" line {first}."
    else:
        text = "nothing is refuted."
    if verdict.undecided:
        text += (
            " Some steps are undecided. A longer --query-timeout may settle them, unless they "
            "depend on a division by zero."
        )
    if verdict.unfinished is not None:
        text += f" The check ended early ({verdict.unfinished})."
    return f"{text} The claim that {claim} is not confirmed." if claim else text


_NO_CLAIM: Final = "The trace makes no claim about its model."


def _claim_in_words(end: End) -> str | None:
    if end.status == "infeasible":
        return "the model has no solution"
    worth = "" if end.objective is None else f" of objective {end.objective}"
    if end.status == "optimal":
        return f"{'the last solution' if end.objective is None else end.objective} is optimal"
    parts = [f"there is a solution{worth}"] if end.status == "feasible" or worth else []
    if end.bound is not None:
        parts.append(f"no solution is better than {end.bound}")
    return " and ".join(parts) or None


def groups_of(verdict: Verdict) -> list[list[Failure]]:
    """The failures of each kind and rule."""
    groups: dict[object, list[Failure]] = defaultdict(list)
    for failure in verdict.failures:
        cited = () if failure.explanation is None else failure.explanation.by
        groups[failure.kind, failure.rule or frozenset(c.type for c in cited)].append(failure)
    return list(groups.values())


def title_of(failure: Failure) -> str:
    rule = f", rule {printable(failure.rule[:60])}" if failure.rule else ""
    return f"Line {failure.line}: bad {failure.kind}{rule}"


def more_like_it(others: list[Failure], verdict: Verdict) -> str:
    lines = ", ".join(str(failure.line) for failure in others[:_MAX_LINES])
    least = "At least " if verdict.failure_count > len(verdict.failures) else ""
    dots = ", ..." if len(others) > _MAX_LINES else ""
    where = f"at line{'s' if len(others) > 1 else ''} {lines}{dots}"
    return f"{least}{len(others):,} more of this kind, {where}; see --json."


def rule_label(rule: str) -> str:
    return printable(rule[:60]) or "(no rule)"


def tallies(verdict: Verdict) -> list[tuple[str, Tally]]:
    """The rules', and last the nogoods' and the solutions'."""
    rules = sorted(verdict.rules.items(), key=lambda item: (-item[1].failed, -item[1].checked))
    rows = [(rule_label(rule), tally) for rule, tally in rules[:_MAX_RULES]]
    if rest := [tally for _, tally in rules[_MAX_RULES:]]:
        total = Tally(**{key: sum(vars(t)[key] for t in rest) for key in vars(rest[0])})
        rows.append((f"({len(rest)} more rules)", total))
    return [*rows, ("nogoods learned", verdict.nogoods), ("solutions", verdict.solutions)]


def facts_of(failure: Failure) -> Iterator[Fact]:
    if failure.explanation is not None and failure.witness is not None:
        yield from _disproof(failure.explanation, failure.witness)
    if failure.repair is not None:
        yield "repair", f"{failure.repair.change}; z3 confirms that."
    if failure.true_until is not None:
        until = f"until the backtrack at line {failure.true_until}"
        yield "when", f"{failure.literal} was true from line {failure.true_from} {until}."
    elif failure.true_from is not None:
        yield "when", f"{failure.literal} became true only at line {failure.true_from}."
    if failure.assignment is not None:
        values = (f"{term}={value}" for term, value in failure.assignment.items())
        yield "escape", _listed(values, "(there are no premises)", _MAX_TERMS)
        yield "why", "These values make the nogood's literals true, and break no premise."
    if harm := " ".join(_harm(failure)):
        yield "harm", harm


def _disproof(explanation: Explanation, witness: Values) -> Iterator[Fact]:
    lit = None if explanation.lit is None else parse_literal(explanation.lit)
    literals = [*map(parse_literal, explanation.reason), *([lit] if lit else [])]
    named = {name for literal in literals for name in literal.names}
    yield "reason", _listed(explanation.reason, "(empty)")
    yield "concludes", str(lit or "a conflict")
    yield "by", _listed((f"{c.id} ({c.type})" for c in explanation.by), "arithmetic alone")
    shown = sorted(witness, key=lambda name: (name not in named, witness[name]))
    yield "witness", _listed((f"{name}={witness[name]}" for name in shown), "(no variables)")
    why = "The witness satisfies the reason" + (" and all of `by`" if explanation.by else "")
    if lit is None:
        yield "why", f"{why}, so they are no conflict."
    else:
        yield "why", f"{why}, yet {lit.term} is {term_value(lit, witness)}."


def _harm(failure: Failure) -> Iterator[str]:
    if failure.within_domains:
        yield "It fails inside the declared domains too."
    elif failure.within_domains is False:
        yield (
            "The declared domains hide the fault, but an explanation may not rely on them. If your "
            "solver leaves out what is true at the root, use --assume-root."
        )
    if failure.claim_rests_on_it is not None and failure.kind not in ("claim", "model"):
        yield f"The claim {'rests' if failure.claim_rests_on_it else 'does not rest'} on this step."


def audit_cells(audit: Looseness) -> list[str]:
    """The mean lift is for each literal that stays."""
    if not audit.sampled:
        return ["0"]
    share = audit.dropped / max(audit.literals, 1)
    lift = f"{audit.lifted // max(audit.literals - audit.dropped, 1):,}"
    if audit.lifted < 10**9:
        lift = f"{audit.lifted / max(audit.literals - audit.dropped, 1):,.1f}"
    return [str(audit.sampled), str(audit.tight), f"{audit.literals:,}", f"{share:.0%}", lift]


def loosest(rule: str, step: LooseStep) -> tuple[str, list[Fact]]:
    facts = [
        ("concludes", printable(step.lit or "a conflict")),
        ("reason", _listed(step.reason, "")),
    ]
    facts.append(("enough", _listed(step.enough, "(nothing)")))
    return f"Line {step.line}: the loosest step of {rule_label(rule)}", facts


def _listed(items: Iterable[str], empty: str, most: int = _MAX_ITEMS) -> str:
    texts = [printable(item) for item in items]
    more = f"  and {len(texts) - most:,} more" if len(texts) > most else ""
    return "  ".join(texts[:most]) + more or empty
