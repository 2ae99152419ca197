"""What follows from an `smt` formula."""

from collections.abc import Callable
from typing import Final

from ...traces import records
from ...traces.smt_terms import BOOL, Node, parse_formula
from .. import constraints
from ..kernel.smt import Smt
from ..kernel.terms import Terms
from .facts import Fact, Form, Source, require
from .formulas import Formulas
from .smt_parts import Parts
from .smt_text import text_of


class Facts(Source):
    """Anyone may propose a consequence of the formula. It is kept only if z3 proves it.

    The one kind of fact, `excluded`, is the last that `exclude` has proved.
    """

    def __init__(self, record: records.Smt, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.implied: Final[list[Source]] = []  # a step that cites this one may use them too
        self._parts: Parts | None = None
        self._excluded: Fact | None = None

    def parts(self) -> Parts:
        if self._parts is None:
            names = tuple(self.record.vars)
            self._parts = Parts(parse_formula(self.record.formula, names), names)
        return self._parts

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        if kind != "excluded" or self._excluded is None:
            return super().consequence(kind, numbers)
        return self._excluded

    def imply(self, other: records.Constraint, smt: Smt, deadline: float) -> bool:
        """Add the constraint to `implied`, if it holds wherever this one does."""
        require(set(other.names()) <= set(self.record.vars))
        formulas = Formulas()
        stated = [self._outer_formula(self.constraint(), formulas)]
        stated.append(f"(not {constraints.formula(other, formulas)})")
        proved = smt.refutes(stated, len(formulas.numbers), deadline)
        if proved:
            self.implied.append(constraints.source_of(other, self.terms))
        return proved

    def exclude(
        self, case: str, steps: list[tuple[list[int], str]], smt: Smt, deadline: float
    ) -> bool:
        """Prove that the formula is false in this case, which is a formula over the aliases.

        A step has the indices of some parts, and a lemma over their names. The lemma must follow
        from those parts, the case and the lemma before it. The last lemma must be `false`.
        """
        parts, known = self.parts(), Node("true", BOOL)
        supposed = parse_formula(case, tuple(parts.aliases.values()))
        for indices, text in steps:
            lemma, formulas = parse_formula(text, tuple(parts.names)), Formulas()
            nodes = [supposed, known, *[parts.parts[k] for k in indices]]
            stated = [text_of(node, formulas, {}) for node in [*nodes, Node("not", BOOL, (lemma,))]]
            if not smt.refutes(stated, len(formulas.numbers), deadline):
                return False
            known = lemma
        require(known.op == "false")
        formulas = Formulas()
        formulas.operands(parts.aliases.values())
        form = Form(len(parts.aliases), (), f"(not {text_of(supposed, formulas, {})})")
        self._excluded = Fact(form, self.slots(tuple(parts.aliases)))
        return True
