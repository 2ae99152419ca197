"""Decide one query.

It is valid only if z3 finds `unsat` for the query, or for something that the query implies: its
global constraints on fewer positions, and counting lemmas. It is refuted only by values that
plain evaluation confirms. Whatever the hints say, they can lead to nothing else.
"""

import time
from collections.abc import Sequence
from typing import Final

from ..hints.plan import Plan
from .formulas import Formulas, all_of, any_of
from .lemmas import lemma_term
from .query import Query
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
        return UNDECIDED

    def confirms_unit_rule(self, size: int) -> bool:
        """Whether z3 finds a clause of this size at odds with the negations of all its literals."""
        formulas = Formulas()
        atoms = [f"(>= {formulas.fresh()} 0)" for _ in range(size)]
        terms = [any_of(atoms), all_of(f"(not {atom})" for atom in atoms)]
        return self.smt.ask(terms, size, time.monotonic() + self._timeout)[0] is Answer.UNSAT

    def _ask(
        self, query: Query, plan: Plan, positions: list[Sequence[int] | None], deadline: float
    ) -> tuple[Answer, dict[str, int]]:
        formulas = Formulas()
        terms = [formulas.literal(literal) for literal in query.literals]
        terms += [formulas.boolean(name) for name in sorted(query.booleans)]
        for index, constraint in enumerate(query.constraints):
            terms.append(formulas.constraint(constraint, positions[index]))
            terms += [lemma_term(lemma, constraint, formulas) for lemma in plan.lemmas[index]]
        answer, values = self.smt.ask(terms, formulas.constants, deadline)
        return answer, {name: values[i] for name, i in formulas.numbers.items()} if values else {}
