"""The case that a goal puts a formula in: the values that it leaves to each variable."""

from itertools import pairwise
from typing import Final

from ....traces.errors import InputError
from ...constraints.facts import Choice
from ...constraints.formulas import Formulas, all_of
from ...constraints.smt_facts import Facts
from ..work import Work
from .plan import Domain

_WIDEST_GAP: Final = 1000
Steps = list[tuple[list[int], str]]  # as `Facts.exclude` takes them


def domains_of(work: Work, source: Facts) -> dict[str, Domain]:
    goal, domains = work.goal, {}
    for x, alias in source.parts().aliases.items():
        term = goal.terms.variable(x)
        low, negated = goal.least(term, 1, None), goal.least(term, -1, None)
        holes = set(term.barred)
        for below, above in pairwise((term.declared_values or ()) if term in goal.rooted else ()):
            holes.update(range(below + 1, above) if above - below <= _WIDEST_GAP else ())
        domains[alias] = Domain(low, None if negated is None else -negated, holes)
    return domains


def case_of(domains: dict[str, Domain]) -> str:
    texts: list[str] = []
    for name, domain in domains.items():
        texts += [f"(distinct {name} {hole})" for hole in sorted(domain.holes)]
        texts += [] if domain.low is None else [f"(>= {name} {domain.low})"]
        texts += [] if domain.high is None else [f"(<= {name} {domain.high})"]
    return all_of(texts)


def close_by(
    work: Work, source: Facts, case: str, steps: Steps, whole: list[Choice], until: float
) -> None:
    """Close the goal, if the steps exclude the case."""
    try:
        proved = source.exclude(case, steps, work.goal.theorems.smt, until)
    except InputError:  # a number has grown too long to be read
        return
    choices = [Choice(source, "excluded", [])]
    choices += [] if source.constraint() is source.record else whole
    if proved and work.goal.ask(choices, Formulas(), until) and work.used is not None:
        work.used.extend(choices)
