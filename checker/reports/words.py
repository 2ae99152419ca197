"""What both the terminal and the page say."""

import re
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Final

from ...traces.errors import counted, printable
from ...traces.literals import parse_literal
from ...traces.names import Names
from ...traces.records import End
from ..constraints.values import Values, term_value
from ..verdict import (
    Explanation,
    Failure,
    GivenSolution,
    LogSummary,
    Looseness,
    LooseStep,
    Tally,
    Verdict,
)

_MAX_RULES: Final = 30
_MAX_LINES: Final = 5
_MAX_ITEMS: Final = 100
_MAX_TERMS: Final = 24
_MAX_UNUSED: Final = 10
_MAX_ORIGINS: Final = 6
_WORD: Final = re.compile(r"\w+(?:\.[0-9]+)?")
AUDIT_COLUMNS: Final = ("sampled", "tight", "literals", "droppable", "mean lift")
Fact = tuple[str, str]


def summary(verdict: Verdict, *, assume_root: bool) -> str:
    claim = None if verdict.claim is None else _claim_in_words(verdict, verdict.claim)
    if verdict.verdict == "valid":
        steps = "every step is confirmed" + (", assuming the root" if assume_root else "")
        if verdict.log is not None:
            steps = _what_holds(verdict.log)
            return f"{steps}, and so does the claim that {claim}." if claim else f"{steps}."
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
        resting = [failure for failure in verdict.failures if failure.claim_rests_on_it]
        if count > 1 and resting:
            text += f" The claim rests on {len(resting):,} of them, {_at_lines(resting)}."
    else:
        text = "nothing is refuted."
    if verdict.undecided:
        text += (
            " Some steps are undecided. A longer --query-timeout may settle them, unless they "
            "depend on a division by zero."
        )
    if verdict.unfinished is not None:
        gap = "The check ended early" if verdict.log is None else "Not all was checked"
        text += f" {gap} ({printable(verdict.unfinished)})."
    if verdict.log is not None and (verdict.log.unchecked or verdict.log.unnamed):
        log = verdict.log
        text += f" {_share(log.lines - log.unchecked - log.unnamed, log)} were checked."
    standing = "is false" if _is_disproved(verdict) else "is not confirmed"
    return f"{text} The claim that {claim} {standing}." if claim else text


def _what_holds(log: LogSummary) -> str:
    lines = "every line with named literals" if log.unnamed else "every line"
    premises = "the model"
    if log.strict:
        premises = "one constraint or from earlier lines"
        exempt = log.several or log.needed["resolvents"]
        premises += ", or if it is exempt from that, from the model" if exempt else ""
    assumed = f", with the assumed {log.bound}" if log.strict else f" and the assumed {log.bound}"
    unnamed = f" ({_share(log.unnamed, log)} are not checked)" if log.unnamed else ""
    return f"{lines} follows from {premises}{assumed if log.bound else ''}{unnamed}"


def _share(count: int, log: LogSummary) -> str:
    """It is never rounded to all or to none."""
    percent = round(100 * count / max(log.lines, 1))
    percent = min(max(percent, count > 0), 100 - (count < log.lines))
    return f"{count:,} of {counted(log.lines, 'line')}, or {percent}%,"


def _is_disproved(verdict: Verdict) -> bool:
    """By a given solution, which the trace never matched."""
    given, claim = verdict.solution, verdict.claim
    if given is None or claim is None or given.matched_at or given.excluded:
        return False
    return claim.status == "infeasible" or (
        claim.status == "optimal" and verdict.solutions.checked > 0
    )


_NO_CLAIM: Final = "The trace makes no claim about its model."


def _claim_in_words(verdict: Verdict, end: End) -> str | None:
    if end.status == "exhausted":
        count, by = verdict.listed or 0, verdict.listed_by
        if by is None:
            return f"the model has exactly {counted(count, 'solution')}"
        made = counted(count, "assignment")
        return f"the solutions make exactly {made} to {counted(len(by), 'variable')}"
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
    """The failures of each kind and rule. First come those that lost a given solution, and then
    those that the claim rests on."""
    given = verdict.solution
    cutting = () if given is None else (given.cut_off_at, given.lost_by)
    groups: dict[object, list[Failure]] = defaultdict(list)
    for failure in sorted(
        verdict.failures, key=lambda f: (f.line not in cutting, not f.claim_rests_on_it)
    ):
        cited = () if failure.explanation is None else failure.explanation.by
        groups[failure.kind, failure.rule or frozenset(c.type for c in cited)].append(failure)
    return list(groups.values())


def title_of(failure: Failure, given: GivenSolution | None = None) -> str:
    rule = f", rule {printable(failure.rule[:60])}" if failure.rule else ""
    if given is not None and failure.line in (given.lost_by, given.cut_off_at):
        rule += (
            f"; it {'loses' if failure.line == given.lost_by else 'cuts off'} the given solution"
        )
    node = "" if failure.node is None else f" (node {failure.node})"
    return f"Line {failure.line}{node}: bad {failure.kind}{rule}"


def more_like_it(others: list[Failure], verdict: Verdict) -> str:
    least = "At least " if verdict.failure_count > len(verdict.failures) else ""
    where = _at_lines(sorted(others, key=lambda failure: failure.line))
    return f"{least}{len(others):,} more of this kind, {where}; see --json."


def _at_lines(failures: list[Failure]) -> str:
    lines = ", ".join(str(failure.line) for failure in failures[:_MAX_LINES])
    dots = " and later" if len(failures) > _MAX_LINES else ""
    return f"at line{'s' if len(failures) > 1 else ''} {lines}{dots}"


def notes(verdict: Verdict) -> Iterator[str]:
    """What the header says of the run, with its age, so that an old trace is seen to be one; and
    what became of a given solution."""
    said = [] if verdict.instance is None else [f"solved {printable(verdict.instance[:300])}"]
    if verdict.started is not None:
        said.append(f"started {printable(verdict.started[:40])}{_age(verdict.started)}")
    if said:
        yield f"The traced run {'; it '.join(said)}."
    if verdict.solution is not None:
        yield printable(verdict.names.shown(_fate_of(verdict.solution, verdict)))
        if unused := verdict.solution.passed_over:
            listed = _listed(unused, "", _MAX_TERMS)
            yield f"The FlatZinc has no variable for these, so their values were not used: {listed}"
    if verdict.log is not None:
        yield from _log_notes(verdict.log)


def _age(started: str) -> str:
    try:
        minutes = int(time.time() - datetime.fromisoformat(started).timestamp()) // 60
    except (ValueError, OverflowError, OSError):
        return ""
    for unit, length in (("day", 1440), ("hour", 60), ("minute", 1)):
        if minutes >= 2 * length:
            return f" ({counted(minutes // length, unit)} ago)"
    return ""


def _log_notes(log: LogSummary) -> Iterator[str]:
    if log.several:
        count = sum(log.needed[need] for need in ("several constraints", "whole model"))
        lines = ", ".join(map(str, log.several[:20])) + " and later" * (count > 20)
        rules = list(log.several_by_rule.items())[:_MAX_RULES]
        if any(rule for rule, _ in rules):
            lines += f" ({', '.join(f'{n:,} of {rule_label(rule)}' for rule, n in rules)})"
        yield (
            f"{counted(count, 'line')} needed several constraints: {lines}. That is usual for a "
            "learned clause, but not for a propagator's explanation."
        )
    if log.impossible:
        lines = ", ".join(map(str, log.impossible[:_MAX_LINES]))
        lines += " and later" * (len(log.impossible) > _MAX_LINES)
        yield (
            f"Warning: a reason can never hold at line{'s' * (len(log.impossible) > 1)} {lines}. "
            "Such a line is true, but the solver cannot have had that reason."
        )
    if log.unused and not log.unchecked:
        listed = _listed(log.unused, "", _MAX_UNUSED).replace("  ", " ")
        kinds = _listed(log.unused_kinds, "", _MAX_UNUSED).replace("  ", " ")
        untested = f" Untested builtins: {kinds}." if kinds else ""
        idle = counted(len(log.unused), "constraint")
        yield f"{idle} never explained anything: {listed}.{untested}"
    if log.skipped:
        yield f"Passed over {counted(log.skipped, 'line')} of other output, or commented out."
    if log.unended:
        yield f"Line {log.unended} has no line end, so it may be cut off."


def needs_table(log: LogSummary) -> tuple[list[str], list[list[str]]]:
    """The true lines of each kind of constraint, by what they needed."""
    needs = [need for need, count in log.needed.items() if count]
    kinds = sorted(log.by_kind.items(), key=lambda item: -sum(item[1].values()))[:_MAX_RULES]
    rows = [(rule_label(kind), counts) for kind, counts in kinds] + [("all", log.needed)]
    return needs, [[kind, *(f"{counts.get(n, 0):,}" for n in needs)] for kind, counts in rows]


def _fate_of(given: GivenSolution, verdict: Verdict) -> str:
    finished = verdict.unfinished is None
    worth = "" if given.objective is None else f", of objective {given.objective},"
    text = f"The given solution{worth} is confirmed"
    text += (
        f", with values found for {counted(given.completed, 'more variable')}."
        if given.completed
        else "."
    )
    if given.excluded is not None:
        return f"{text} But the trace's own model excludes it: {printable(given.excluded)}."
    if given.cut_off_at is None:
        if given.matched_at is None:
            return f"{text} No step {'' if finished else 'that was checked '}cuts it off."
        return f"{text} No step cuts it off before line {given.matched_at} has one as good."
    text += f" Line {given.cut_off_at} is the first step that cuts it off"
    if given.lost_at is None and verdict.log is not None:
        return f"{text}."
    if given.lost_at is None:
        return f"{text}, but no {'' if finished else 'checked '}nogood or root propagation does."
    if given.lost_at == given.cut_off_at:
        return f"{text}, and loses it for good."
    cause = "" if given.lost_by == given.lost_at else f", through line {given.lost_by}"
    return f"{text}. It is lost for good at line {given.lost_at}{cause}."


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


def message_of(failure: Failure, names: Names) -> str:
    return printable(names.shown(failure.message))


def facts_of(failure: Failure, names: Names) -> list[Fact]:
    """With where each constraint comes from, and what each unnamed variable stands for."""
    cited = [c.id for c in failure.explanation.by] if failure.explanation else []
    cited += [x for x in _WORD.findall(failure.message) if x not in cited]
    origins = [f"{x} is {names.constraints[x]}" for x in cited if x in names.constraints]
    facts = list(_facts_of(failure))
    place = next((k for k, (label, _) in enumerate(facts, 1) if label == "by"), 0)
    facts[place:place] = _rows("from", origins)
    stated = [text for label, text in facts if label in ("reason", "concludes")]
    unnamed = names.unnamed_in(" ".join([failure.message, *stated]))
    known = [f"{x} is {names.auxiliaries[x]}" for x in unnamed if x in names.auxiliaries]
    if unnamed and not known:
        known = [f"{unnamed[0]} and the like are MiniZinc's; --model FILE.mzn says what they are"]
    return in_terms_of(names, facts + _rows("where", known))


def _rows(label: str, texts: list[str]) -> list[Fact]:
    more = [f"and {len(texts) - _MAX_ORIGINS:,} more"] if texts[_MAX_ORIGINS:] else []
    rows = [*texts[:_MAX_ORIGINS], *more]
    return [("" if k else label, text) for k, text in enumerate(rows)]


def in_terms_of(names: Names, facts: Iterable[Fact]) -> list[Fact]:
    return [(label, printable(names.shown(text))) for label, text in facts]


def _facts_of(failure: Failure) -> Iterator[Fact]:
    if failure.explanation is not None and failure.witness is not None:
        yield from _disproof(failure, failure.explanation, failure.witness)
    if failure.repair is not None:
        yield "repair", f"{failure.repair.change}; z3 confirms that."
    if failure.nearest_witness is not None:
        values = (f"{name}={value}" for name, value in failure.nearest_witness.items())
        yield "nearest", _listed(values, "(no variables)")
        yield (
            "why",
            "These values satisfy the reason and the nearest constraint, but not the conclusion.",
        )
    if failure.true_with:
        yield "uncited", f"It would be true if it also cited {_listed(failure.true_with, '')}."
    if failure.true_within:
        yield (
            "domains",
            f"It is true within the declared domains of {_listed(failure.true_within, '')}.",
        )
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


def _disproof(failure: Failure, explanation: Explanation, witness: Values) -> Iterator[Fact]:
    lit = None if explanation.lit is None else parse_literal(explanation.lit)
    literals = [*map(parse_literal, explanation.reason), *([lit] if lit else [])]
    named = {name for literal in literals for name in literal.names}
    if failure.with_lines is not None:
        yield "resolvent", f"{_listed(explanation.reason, '(empty)')}  ->  false"
        yield "witness", _values(witness, named, set())
        yield "why", "The witness is a solution of the model, and satisfies all of the resolvent."
        return
    yield "reason", _listed(explanation.reason, "(empty)")
    yield "concludes", str(lit or "a conflict")
    cited = _listed((f"{c.id} ({c.type})" for c in explanation.by), "arithmetic alone")
    yield "by", cited + ", the likeliest of several" * explanation.is_guess
    yield "witness", _values(witness, named, {x for c in explanation.by for x in c.names()})
    why = "The witness satisfies the reason" + (" and all of `by`" if explanation.by else "")
    if lit is None:
        yield "why", f"{why}, so they are no conflict."
    else:
        yield "why", f"{why}, yet {lit.term} is {term_value(lit, witness)}."


def _values(witness: Values, named: set[str], cited: set[str]) -> str:
    """Of the step's own variables, and of its constraints' if they are few."""
    wanted = named | cited if len(cited - named) <= _MAX_TERMS else named
    if not wanted or len(witness) <= _MAX_LINES:
        wanted = set(list(witness)[:_MAX_TERMS])
    shown = sorted((x for x in witness if x in wanted), key=lambda x: (x not in named, witness[x]))
    text = _listed((f"{name}={witness[name]}" for name in shown), "(no variables)")
    return text + f"  (--json has {len(witness) - len(shown):,} more)" * (len(shown) < len(witness))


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


def loosest(rule: str, step: LooseStep, names: Names) -> tuple[str, list[Fact]]:
    facts = [
        ("concludes", printable(step.lit or "a conflict")),
        ("reason", _listed(step.reason, "")),
    ]
    facts.append(("enough", _listed(step.enough, "(nothing)")))
    return f"Line {step.line}: the loosest step of {rule_label(rule)}", in_terms_of(names, facts)


def _listed(items: Iterable[str], empty: str, most: int = _MAX_ITEMS) -> str:
    texts = [printable(item) for item in items]
    more = f"  and {len(texts) - most:,} more" if len(texts) > most else ""
    return "  ".join(texts[:most]) + more or empty
