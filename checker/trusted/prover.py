"""Decide one query.

It is valid only if z3 finds `unsat` for the query, or for something that the query implies: its
global constraints on fewer positions or with their least sizes, and counting lemmas. It is refuted
only by values that evaluation confirms. Whatever the hints say, they can lead to nothing else.
"""

import time
from collections.abc import Sequence
from typing import Final

from ..hints.divisors import nonzero_divisors
from ..hints.plan import Plan
from .formulas import Formulas, all_of, any_of
from .least_sizes import LeastSizes
from .lemmas import lemma_term
from .query import Query
from .resource import has_fixed_sizes
from .smt import Answer, Smt


class Outcome:
    """Valid, refuted by a witness, or neither: undecided."""

    def __init__(self, valid: bool, witness: dict[str, int] | None = None) -> None:
        self.valid = valid
        self.witness = witness


VALID: Final = Outcome(True)
UNDECIDED: Final = Outcome(False)


class Prover:
    def __init__(self, timeout: float) -> None:
        self.smt: Final = Smt()
        self._timeout: Final = timeout

    def decide(self, query: Query) -> Outcome:
        deadline = time.monotonic() + self._timeout
        if not all(map(has_fixed_sizes, query.constraints)):
            least = LeastSizes(query)
            outcome = self._decide(least.query, (time.monotonic() + deadline) / 2)
            if outcome.valid:
                return VALID
            if outcome.witness is not None and query.satisfied_by(outcome.witness | least.values):
                return Outcome(False, outcome.witness | least.values)
        return self._decide(query, deadline)

    def _decide(self, query: Query, deadline: float) -> Outcome:
        plan = Plan(query, deadline)
        if plan.lemmas_suffice:
            nothing: list[Sequence[int] | None] = [() for _ in query.constraints]
            if self._ask(query, plan, nothing, deadline)[0] is Answer.UNSAT:
                return VALID
        guess = plan.guess()
        if guess is not None and query.satisfied_by(guess):
            return Outcome(False, guess)
        everything: list[Sequence[int] | None] = [None for _ in query.constraints]
        for positions in (plan.positions, everything):
            answer, values = self._ask(query, plan, positions, deadline)
            if answer is not Answer.SAT:
                return VALID if answer is Answer.UNSAT else UNDECIDED
            witness = plan.complete(values)
            if query.satisfied_by(witness):
                return Outcome(False, witness)
        witness = plan.complete(self._ask(query, plan, everything, deadline, defined=True)[1])
        return Outcome(False, witness) if query.satisfied_by(witness) else UNDECIDED

    def confirms_unit_rule(self, size: int) -> bool:
        """Whether z3 finds a clause of this size at odds with the negations of all its literals."""
        formulas = Formulas()
        atoms = [f"(>= {formulas.fresh()} 0)" for _ in range(size)]
        terms = [any_of(atoms), all_of(f"(not {atom})" for atom in atoms)]
        return self.smt.ask(terms, size, time.monotonic() + self._timeout)[0] is Answer.UNSAT

    def _ask(
        self,
        query: Query,
        plan: Plan,
        positions: list[Sequence[int] | None],
        deadline: float,
        defined: bool = False,
    ) -> tuple[Answer, dict[str, int]]:
        """With `defined`, no divisor may be 0. That assumes more, so only its values are used."""
        formulas = Formulas()
        terms = [formulas.literal(literal) for literal in query.literals]
        terms += [formulas.smt(term, {}) for term in nonzero_divisors(query)] if defined else []
        terms += [formulas.boolean(name) for name in sorted(query.booleans)]
        for index, constraint in enumerate(query.constraints):
            terms.append(formulas.constraint(constraint, positions[index]))
            terms += [lemma_term(lemma, constraint, formulas) for lemma in plan.lemmas[index]]
        answer, values = self.smt.ask(terms, formulas.constants, deadline)
        return answer, {name: values[i] for name, i in formulas.numbers.items()} if values else {}
