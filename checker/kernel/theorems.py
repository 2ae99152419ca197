"""A theorem is a form with its numbers left open, and a condition on them.

It says: the form cannot hold if each of its slots is at most some number, and those numbers meet
the condition. Anyone may propose a condition. It is kept only if z3 proves the theorem.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import accumulate, pairwise
from typing import Final

from ..constraints.facts import Form
from ..constraints.formulas import all_of, any_of, number, sum_of
from .smt import Smt

Polynomial = tuple[tuple[int, ...], ...]
"""A sum of products, each of a coefficient and then the slots whose numbers multiply it."""
Condition = tuple[tuple[Polynomial, ...], ...]
"""Each of its groups has a polynomial that is negative."""

_MAX_FORMS: Final = 10_000


class Theorems:
    def __init__(self, propose: Callable[[Form], list[Condition]]) -> None:
        self.smt: Final = Smt()
        self._propose: Final = propose
        self._proved: Final[dict[Form, list[Condition]]] = {}

    def about(self, form: Form, deadline: float) -> list[Condition]:
        conditions = self._proved.get(form)
        if conditions is None:
            proposed = [_copied(c, range(form.size)) for c in self._propose(form)]
            conditions = [c for c in proposed if self._proves(form, c, deadline)]
            if len(self._proved) >= _MAX_FORMS:
                self._proved.clear()
            if conditions or not proposed:  # or there may be more time for it later
                self._proved[form] = conditions
        return conditions

    def _proves(self, form: Form, condition: Condition, deadline: float) -> bool:
        """The slots are x0, x1, ..., and their numbers follow them."""
        size, shape = form.size, form.shape
        if len(shape) == len(condition) > 1:  # each case alone, by its group; most are alike
            spans = [range(*ends) for ends in pairwise(accumulate(map(sum, shape), initial=0))]
            with suppress(ValueError):  # unless a group reads the slots of another case
                cases = {(shape[k], _copied(condition[k : k + 1], r)) for k, r in enumerate(spans)}
                return all(self._proves(Form(sum(s), (s,)), c, deadline) for s, c in cases)

        def negative(polynomial: Polynomial) -> str:
            products = [[number(c), *(f"x{size + i}" for i in slots)] for c, *slots in polynomial]
            total = sum_of(f"(* 1 {' '.join(product)})" for product in products)
            return f"(< {total} 0)"

        bounds = all_of(f"(<= x{i} x{size + i})" for i in range(size))
        met = all_of(any_of(map(negative, group)) for group in condition)
        return self.smt.refutes([form.text(), bounds, met], 2 * size, deadline)


def _copied(condition: Condition, slots: range) -> Condition:
    """So that what is evaluated is what was proved: whole numbers, and only these slots, from 0."""
    return tuple(
        tuple(tuple((int(c), *map(slots.index, used)) for c, *used in sum_) for sum_ in group)
        for group in condition
    )
