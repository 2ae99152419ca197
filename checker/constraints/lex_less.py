"""`lex_less`: `xs` comes before `ys`, as words in a dictionary do. `lex_lesseq` shares it all."""

from ...traces.constraints.lex_less import Lex, LexLess
from .facts import Case, Fact, Source, require, some_case
from .formulas import Formulas
from .slots import constant
from .values import Values, values_of


def _may_tie(lex: Lex) -> bool:
    """Whether the lists may agree for as long as both last."""
    return len(lex.xs) + isinstance(lex, LexLess) <= len(lex.ys)


def formula(lex: Lex, formulas: Formulas) -> str:
    pairs = zip(formulas.operands(lex.xs), formulas.operands(lex.ys), strict=False)
    opened = [f"(or (< {x} {y}) (and (= {x} {y}) " for x, y in pairs]
    return "".join(opened) + str(_may_tie(lex)).lower() + "))" * len(opened)


def violation(lex: Lex, values: Values) -> str | None:
    xs, ys = values_of(lex.xs, values), values_of(lex.ys, values)
    if xs == ys:
        return "its lists are equal" if lex.type == "lex_less" else None
    return None if xs < ys else "its first list comes after its second"


class Facts(Source):
    """Its one kind is `prefix` [k]: x is below y at a position before k, or else not above it at k.
    Where the shorter list ends, they must be allowed to tie."""

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        lex: Lex = self.record
        pairs, k = list(zip(self.slots(lex.xs), self.slots(lex.ys), strict=False)), numbers[0]
        require(0 <= k <= len(pairs))
        cases: list[Case] = [[[y, x.below(0)]] for x, y in pairs[:k]]
        if k < len(pairs):
            return some_case([*cases, [[pairs[k][1], pairs[k][0].times(-1)]]])
        return some_case([*cases, [[constant(0 if _may_tie(lex) else -1)]]])
