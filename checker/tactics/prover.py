"""Decide one goal: by a quick try, by propagation, by search and by z3, the cheapest first."""

import time
from typing import Final

from ..constraints import formula
from ..constraints.facts import Choice
from ..constraints.formulas import Formulas
from ..constraints.smt_facts import Facts
from ..constraints.smt_text import text_of
from ..kernel.goal import Goal, Prover
from ..kernel.terms import Term
from . import links
from .divisors import nonzero_divisors
from .formulas import finite, native, ranking, sweep
from .found import values_found
from .reasoning import Reasoning
from .search import Search
from .tactic import tactic_of
from .work import Work

_FEW_NODES: Final = 20
_BRIEF_SECONDS: Final = 1.0
_TURNS: Final = (1.5, 5.0)  # the most seconds for each way, in each round


class Effort:
    """How far to go with a goal."""

    QUICK: Final = 0
    PROPAGATE: Final = 1
    BRIEF: Final = 2
    FULL: Final = 3


class Tactics(Prover):
    """`witness` disproves the last goal, if one was found. With `direct`, only z3 closes a goal:
    the tactics then only choose facts for one that would be too hard for it."""

    def __init__(self, goal: Goal, direct: bool) -> None:
        self.work: Final = Work(goal)
        self._direct: Final = direct
        self.effort = Effort.FULL
        self.witness: dict[str, int] | None = None

    def prove(self, goal: Goal) -> None:
        work, effort = self.work, self.effort
        self.witness, work.origin, work.effort, work.deadline = None, -1, 0, goal.deadline
        if effort == Effort.BRIEF:
            work.deadline = min(goal.deadline, time.monotonic() + _BRIEF_SECONDS)
        if self._direct:
            if effort != Effort.QUICK:
                self._directly(goal)
        elif not self.quickly(goal) and effort != Effort.QUICK:
            reasoning = Reasoning(work)
            if self._assume_root(reasoning, False) and self.quickly(goal):
                return
            if effort == Effort.PROPAGATE:
                reasoning.settle(0)
            else:
                self._assume_root(reasoning, True)
                self._in_full(reasoning)
        if goal.root_size >= 0 and self._has_witness():
            self._consult_whole_root(goal)

    def _has_witness(self) -> bool:
        """Within `prove`, mypyc would take `witness` for the None that it was set to."""
        return self.witness is not None

    def _consult_whole_root(self, goal: Goal) -> None:
        """Root edges that have nothing to do with the goal may still contradict each other."""
        others = [edge for edge in _root_edges(goal) if edge not in goal.rooted]
        if others:
            witness = self.witness
            for edge in others:
                for term in (edge, *_ends(edge, goal)):
                    goal.assume_root(term)
            self._in_full(Reasoning(self.work))
            self.witness = None if self.witness is None else witness

    def quickly(self, goal: Goal) -> bool:
        sources = goal.sources
        if len(sources) == 1:
            return links.refute_edge(self.work)
        for index in range(len(sources) - 1):
            if tactic_of(sources[index]).refute(self.work):
                return True
        return False

    def _assume_root(self, reasoning: Reasoning, far: bool) -> bool:
        """About the goal's terms; if `far`, also those that edges tie them to, and emptied ones."""
        goal, terms = self.work.goal, self.work.goal.terms
        if goal.root_size < 0:
            return False
        wanted = dict.fromkeys(reasoning.terms())
        edges = _root_edges(goal) if far else []
        emptied = [t for t in (*terms.ordered, *edges) if _is_emptied(t, goal)] if far else []
        wanted.update(dict.fromkeys(emptied[:1]))
        count = 0
        while count < len(wanted):
            count, names = len(wanted), {x for term in wanted for x in (term.x, term.y)}
            for edge in edges:
                if edge.x in names or edge.y in names:
                    wanted.update(dict.fromkeys([edge, *_ends(edge, goal)]))
        for term in wanted:
            goal.assume_root(term)
        return True

    def _in_full(self, reasoning: Reasoning) -> None:
        if reasoning.thoroughly():
            return
        search = Search(reasoning)
        search.follow_guesses({}, _FEW_NODES + len(search.variables))
        self._take_turns(reasoning, search)

    def _directly(self, goal: Goal) -> None:
        work, reasoning = self.work, Reasoning(self.work)
        self._assume_root(reasoning, True)
        if not any(tactic.is_hard_for_z3(work) for tactic in reasoning.tactics):
            search = Search(reasoning)
            whole = [tactic.whole for tactic in reasoning.tactics]
            parts = [choice for tactic in reasoning.tactics for choice in tactic.for_z3(work)]
            if parts == whole or not goal.ask(parts, Formulas(), work.deadline):
                self._ask(search, whole, work.deadline, True)
            self.witness = search.witness
            return
        used = work.used = []
        self._in_full(reasoning)
        work.used = None
        if goal.proved:
            goal.restart()
            self._assume_root(reasoning, True)
            if not goal.ask(list(dict.fromkeys(used)), Formulas(), work.deadline):
                goal.ask([*used, *[t.whole for t in reasoning.tactics]], Formulas(), work.deadline)

    def _take_turns(self, reasoning: Reasoning, search: Search) -> None:
        """z3 and the search, each for longer every time."""
        work, tactics = self.work, reasoning.tactics
        hard = any(tactic.is_hard_for_z3(work) for tactic in tactics)
        searching = all(tactic.propagates() for tactic in tactics)
        whole = [tactic.whole for tactic in tactics]
        choices = [choice for tactic in tactics for choice in tactic.for_z3(work)]
        seconds = 0.0
        own = [tactic.source for tactic in tactics if isinstance(tactic.source, Facts)]
        if own and not (search.is_over() or self._ask(search, choices, 0.0, choices == whole)):
            self._try_other_ways(own, search, whole)
        while not search.is_over():
            work.effort = 4 * work.effort or 8
            if searching and hard:
                search.follow_guesses({}, _FEW_NODES + len(search.variables))
            if searching and (hard or seconds) and not (search.is_over() or search.exhausted):
                search.branch(8 * work.effort + 2 * len(search.variables))
            last = not searching or work.is_late() or work.effort > 8**4
            until = work.deadline if last else min(work.deadline, time.monotonic() + seconds)
            if not search.is_over() and self._ask(search, choices, until, choices == whole):
                if choices == whole:
                    break
                choices = whole
            elif last:
                break
            seconds = 4 * seconds or 0.1
        self.witness = search.witness

    def _try_other_ways(self, own: list[Facts], search: Search, whole: list[Choice]) -> None:
        """For `smt` formulas that z3 does not decide at once. Some time is left for its own way."""
        work = self.work
        for source in own:
            if not search.is_over():
                ranking.attempt(work, source, whole, _after(work, 0.7, 20.0))
            if not search.is_over():
                sweep.attempt(work, source, search, whole, _after(work, 0.5, 15.0))
        if not search.is_over():
            native.attempt(work, own, search, _after(work, 0.3, 5.0))
        for seconds in _TURNS:
            for way, most in ((0, seconds / 8), (1, seconds)):
                if search.is_over() or self._ask(search, whole, _after(work, 0.2, most), True, way):
                    return
            if not search.is_over():
                finite.attempt(work, search, whole, _after(work, 0.2, seconds))

    def _ask(
        self, search: Search, choices: list[Choice], until: float, whole: bool, way: int = 0
    ) -> bool:
        """Whether z3 found values, be they a witness or not."""
        goal, formulas = self.work.goal, Formulas()
        if goal.ask(choices, formulas, until, way):
            if self.work.used is not None:
                self.work.used.extend(choices)
            return False
        values = values_found(goal.theorems.smt.model, formulas)
        if values is None:
            return False
        if not whole:
            search.follow_guesses(values, _FEW_NODES + len(search.variables))
        elif not search.confirm({term.x: 0 for term in search.variables} | values):
            self._avoid_zero_divisors(search, choices, until)
        return True

    def _avoid_zero_divisors(self, search: Search, choices: list[Choice], until: float) -> None:
        """This assumes more than the goal does, so only its values are of use."""
        goal, formulas = self.work.goal, Formulas()
        cited = [choice.source.constraint() for choice in choices]
        stated = [formulas.literal(atom.literal()) for atom in goal.atoms]
        stated += [formula(constraint, formulas) for constraint in cited]
        stated += [text_of(term, formulas, {}) for term in nonzero_divisors(cited)]
        stated += [formulas.boolean(term.x) for term in search.variables if term.boolean]
        goal.theorems.smt.refutes(stated, len(formulas.numbers), until)
        values = values_found(goal.theorems.smt.model, formulas)
        if values is not None:
            search.confirm({term.x: 0 for term in search.variables} | values)


def _after(work: Work, share: float, seconds: float) -> float:
    """When this share of the time that is left will be gone, or else the seconds."""
    now = time.monotonic()
    return now + min(share * (work.deadline - now), seconds)


def _root_edges(goal: Goal) -> list[Term]:
    return [e for e in goal.terms.differences.values() if e.count_before(goal.root_size)]


def _ends(edge: Term, goal: Goal) -> tuple[Term, Term]:
    return goal.terms.variable(edge.x), goal.terms.variable(edge.y or "")


def _is_emptied(term: Term, goal: Goal) -> bool:
    if term.lo <= term.hi:
        return False
    lo, hi = term.bounds_before(goal.root_size)
    return lo > hi
