"""Faults that take the place of a rule in the solver's registry."""

from dataclasses import replace

from ...solver.disjunctive.rule import Posting, Rule
from ...solver.disjunctive.tasks import Task
from ...solver.registry import RuleEntry
from .registered import changes


@changes("detectable-precedences")
def no_mirror(entry: RuleEntry) -> RuleEntry:
    """The rule never runs backwards, so it prunes too little."""
    return replace(entry, directions=(False,))


@changes("overload")
def overload_too_eager(entry: RuleEntry) -> RuleEntry:
    """The rule takes the first task for one step longer than it is."""

    def make(posting: Posting) -> Rule:
        tasks = posting.machine.tasks
        tasks[0] = Task(0, tasks[0].view, tasks[0].p + 1, False)
        return entry.kind(posting)

    return replace(entry, kind=make)


@changes("edge-finding")
def edge_finding_backwards_only(entry: RuleEntry) -> RuleEntry:
    """The rule finds tasks that come first, and none that come last."""
    return replace(entry, directions=(True,))


@changes("not-first-not-last")
def not_last_left_out(entry: RuleEntry) -> RuleEntry:
    """Only not-first runs."""
    return replace(entry, directions=(False,))
