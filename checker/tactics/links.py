"""Arithmetic: an edge against the bounds of its two variables, and bounds that cross."""

from ..constraints.facts import Choice
from ..kernel.terms import GE, Term
from .cases import propagate
from .work import Work


def refute_edge(work: Work) -> bool:
    """A quick try for a step that cites nothing."""
    for atom in work.goal.atoms:
        if atom.term.y is not None:
            return work.refute(_link(work, atom.term, atom.op != GE))
    return False


def refute_crossed(work: Work, since: int) -> bool:
    """If one of the atoms from this position on has left its term no value."""
    goal = work.goal
    for index in range(since, len(goal.atoms)):
        term = goal.atoms[index].term
        low, high = goal.least(term, 1, None), goal.least(term, -1, None)
        if low is not None and high is not None and low > -high:
            x = goal.terms.variables[term.x].index
            origin = -1 if term.y is None else goal.terms.variables[term.y].index
            return work.refute(Choice(goal.sources[-1], "link", [x, x, origin]))
    return False


def narrow_edge(work: Work, edge: Term) -> bool:
    for forward in (True, False):
        choice = _link(work, edge, forward)
        if work.origin in choice.numbers[:2]:
            return False
        if propagate(work, choice, choice.source.fact(choice.kind, choice.numbers)):
            return True
    return False


def _link(work: Work, edge: Term, forward: bool) -> Choice:
    both = work.links.get(edge) if work.origin < 0 else None
    if both is None:
        source, variables = work.goal.sources[-1], work.goal.terms.variables
        x, y = variables[edge.x].index, variables[edge.y or edge.x].index
        both = [Choice(source, "link", [a, b, work.origin]) for a, b in ((y, x), (x, y))]
        if work.origin < 0:
            work.links[edge] = both
    return both[1 if forward else 0]
