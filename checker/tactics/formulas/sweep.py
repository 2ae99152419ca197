"""Dynamic programming along a formula. A state has the values of the names that are still needed,
and the least that each long sum has come to.

If no state gets through, the states after each stage are lemmas for z3 to prove. If one does, the
way to it may be a witness. So it does no harm that a wide domain is only sampled.
"""

import time
from typing import Final

from ...constraints.facts import Choice
from ...constraints.formulas import Formulas, all_of, any_of, sum_of
from ...constraints.smt_facts import Facts
from ...kernel.terms import EQ, Atom
from ..found import values_found
from ..search import Search
from ..work import Work
from .case import Steps, case_of, close_by, domains_of
from .plan import Plan, Stage
from .rows import Sum

_MOST_TRIES: Final = 100_000  # in one stage
_LONGEST_LEMMA: Final = 400  # states
_FEW_STAGES: Final = 3  # z3 needs no help with so few
_LARGEST: Final[int] = 10**100
_WITNESSES: Final = 4


class _Way:
    """The last value tried on it, and what a row has come to."""

    def __init__(self, before: "_Way | None", value: int, total: int) -> None:
        self.before: Final = before
        self.value: Final = value
        self.total: Final = total


_States = dict[tuple[int, ...], list[_Way]]  # the cheapest way there for each row


def attempt(work: Work, source: Facts, search: Search, whole: list[Choice], until: float) -> None:
    """This may close the goal, or give the search a witness."""
    parts, goal = source.parts(), work.goal
    terms = {alias: goal.terms.variable(x) for x, alias in parts.aliases.items()}
    given = domains_of(work, source)
    case, plan = case_of(given), Plan(parts, given)
    swept = _sweep(plan, until) if len(plan.stages) > _FEW_STAGES else None
    if swept is None:
        return
    steps, ways = swept
    if not ways:
        close_by(work, source, case, steps, whole, until)
    for way in ways[:_WITNESSES]:
        if not search.is_over():
            tried = [Atom(terms[x], EQ, v) for x, v in _values(plan, way).items() if x in terms]
            _complete(work, search, whole, tried, until)


def _sweep(plan: Plan, until: float) -> tuple[Steps, list[_Way]] | None:
    """The steps of a proof, and the ways that get through. None if it takes too long."""
    rows = plan.rows or [{}]
    states: _States = {(): [_Way(None, 0, 0) for _ in rows]}
    steps: Steps = []
    live: list[str] = []
    assigned: list[str] = []
    used: list[int] = []
    for stage in plan.stages:
        reached = _advance(plan, stage, rows, live, states, until)
        if reached is None:
            return None
        states, live = reached, stage.live
        assigned += stage.assigned()
        used += [action.index for action in stage.actions]
        used += [index for name in stage.assigned() for index in plan.domains[name].parts]
        if not states:
            return [*steps, (used, "false")], []
        if len(states) <= _LONGEST_LEMMA:
            steps.append((used, _lemma(states, live, rows, assigned)))
            used = []
    used += plan.totals + [index for domain in plan.domains.values() for index in domain.parts]
    ways = states[()]
    over = any(way.total + (plan.least_of_rest(rows[k]) or 0) > 0 for k, way in enumerate(ways))
    return [*steps, (used, "false")], [] if over else ways


def _advance(
    plan: Plan, stage: Stage, rows: list[Sum], live: list[str], states: _States, until: float
) -> _States | None:
    if len(states) * len(stage.values) > _MOST_TRIES:
        return None
    news = [[(x, row[x]) for x in stage.assigned() if x in row] for row in rows]
    reached: _States = {}
    for state, ways in states.items():
        if time.monotonic() > until:
            return None
        values = dict(zip(live, state, strict=True))
        for value in stage.values:
            values[stage.name] = value
            if _passes(plan, stage, values):
                best = reached.setdefault(tuple([values[x] for x in stage.live]), [])
                for k, way in enumerate(ways):
                    total = way.total + sum([coef * values[x] for x, coef in news[k]])
                    if k == len(best):
                        best.append(_Way(way, value, total))
                    elif total < best[k].total:
                        best[k] = _Way(way, value, total)
    return reached


def _passes(plan: Plan, stage: Stage, values: dict[str, int]) -> bool:
    for action in stage.actions:
        result, target = action.function(values), action.target
        if target:
            values[target] = result
            if abs(result) > _LARGEST or not plan.domains[target].allows(target, result):
                return False
        elif not result:
            return False
    return True


def _lemma(states: _States, live: list[str], rows: list[Sum], assigned: list[str]) -> str:
    sums = [[f"(* {row[x]} {x})" for x in assigned if x in row] for row in rows]
    cases = []
    for state, ways in states.items():
        texts = [f"(= {x} {value})" for x, value in zip(live, state, strict=True)]
        cases.append(all_of(texts + [f"(>= s{k} {way.total})" for k, way in enumerate(ways)]))
    bindings = [f"(s{k} {sum_of(terms)})" for k, terms in enumerate(sums)]
    return f"(let ({' '.join(bindings)}) {any_of(cases)})"


def _values(plan: Plan, last: _Way) -> dict[str, int]:
    values: dict[str, int] = {}
    way = last
    for stage in reversed(plan.stages):
        values[stage.name] = way.value
        way = way.before or way
    return values


def _complete(
    work: Work, search: Search, whole: list[Choice], tried: list[Atom], until: float
) -> None:
    """z3 finds the values that the sweep has left open."""
    formulas, smt = Formulas(), work.goal.theorems.smt
    stated = [formulas.literal(atom.literal()) for atom in [*tried, *work.goal.atoms]]
    stated += [choice.source.fact(choice.kind, choice.numbers).text(formulas) for choice in whole]
    stated += [formulas.boolean(term.x) for term in search.variables if term.boolean]
    now = time.monotonic()
    smt.refutes(stated, len(formulas.numbers), now + (until - now) / _WITNESSES, 1)
    values = values_found(smt.model, formulas)
    if values is not None:
        search.confirm({term.x: 0 for term in search.variables} | values)
