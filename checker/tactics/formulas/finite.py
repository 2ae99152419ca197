"""Look for a witness among bit-vectors. That there is none among them proves nothing."""

import z3

from ...constraints.facts import Choice
from ...constraints.formulas import Formulas
from ...kernel.smt import check_until
from ..found import values_found
from ..search import Search
from ..work import Work


def attempt(work: Work, search: Search, whole: list[Choice], until: float) -> None:
    formulas, context = Formulas(), z3.Context()
    stated = [formulas.literal(atom.literal()) for atom in work.goal.atoms]
    stated += [choice.source.fact(choice.kind, choice.numbers).text(formulas) for choice in whole]
    stated += [formulas.boolean(term.x) for term in search.variables if term.boolean]
    declared = [f"(declare-const x{k} Int)" for k in range(len(formulas.numbers))]
    steps = ("simplify", "propagate-values", "nla2bv", "simplify", "bit-blast", "sat")
    solver = z3.Then(*steps, ctx=context).solver()
    solver.from_string(f"{''.join(declared)}(assert (and true {' '.join(stated)}))")
    try:
        found = check_until(solver, until) == z3.sat
    except z3.Z3Exception:  # it has no encoding for some operator
        return
    values = values_found(solver.model(), formulas) if found else None
    if values is not None:
        search.confirm({term.x: 0 for term in search.variables} | values)
