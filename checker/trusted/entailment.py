"""Rule 1: an explanation entails its pruning. A bounded cache stands before the prover."""

from typing import Final

from ..hints.crowds import quick_crowds
from .factors import unpacked
from .normal_form import Source, key_of, shift_of, unit_rule_size
from .order_form import Form, form_of, query_of_form
from .pair_form import Pair, pair_of, query_of
from .prover import VALID, Outcome, Prover
from .query import Query
from .root import with_root
from .terms import Atom, Terms
from .trail import Trail

_CACHE_NUMBERS: Final = 1_000_000  # about 50 MB
_CACHE_PAIRS: Final = 100_000


class _Known:
    def __init__(self, outcome: Outcome, shift: int) -> None:
        self.outcome: Final = outcome
        self.shift: Final = shift


_VALID: Final = _Known(VALID, 0)


class Entailment:
    def __init__(self, terms: Terms, prover: Prover, direct: bool) -> None:
        self._terms: Final = terms
        self._prover: Final = prover
        self._direct: Final = direct
        self._known: Final[dict[object, _Known]] = {}
        self._numbers = 0
        self._unit_rules: Final[set[int]] = set()
        self._pairs: Final[dict[Pair, bool]] = {}
        self._forms: Final[dict[Form, bool]] = {}

    def decide(self, sources: list[Source], atoms: list[Atom]) -> Outcome:
        """Whether the sources rule out that all the atoms are true."""
        if self._direct:
            return self._prover.decide(self._query(sources, atoms))
        if self._holds_as_pair(sources, atoms):
            return VALID
        size = unit_rule_size(sources, atoms)
        if size >= 0 and (size in self._unit_rules or self._confirm_unit_rule(size)):
            return VALID
        shift = shift_of(sources, atoms)
        key = key_of(sources, atoms, shift)
        known = self._known.get(key)
        if known is not None and known.outcome.witness is None:
            return known.outcome
        if known is None and self._holds_by_order(sources, atoms):
            self._remember(key, _VALID, 4 + len(atoms))
            return VALID
        query = self._query(sources, atoms)
        if known is not None and known.outcome.witness is not None:
            moved = {x: v + shift - known.shift for x, v in known.outcome.witness.items()}
            if query.satisfied_by(moved):
                return Outcome(False, moved)
        return self._decide_anew(key, query, shift)

    def decide_at_root(self, sources: list[Source], atoms: list[Atom], trail: Trail) -> Outcome:
        """The same, assuming the facts and the root literals: the nearest first, then all."""
        outcome = self.decide(sources, atoms)
        if outcome.valid:
            return outcome
        query = self._query(sources, atoms)
        own = query.names()
        for names in (own, list(self._terms.variables)):
            rooted = with_root(query, names, self._terms, trail.root_size())
            known = self._known.get(rooted)
            if self._direct:
                outcome = self._prover.decide(rooted)
            else:
                outcome = known.outcome if known else self._decide_anew(rooted, rooted, 0)
            if outcome.valid:
                return outcome
        witness = outcome.witness
        return outcome if witness is None else Outcome(False, {x: witness[x] for x in own})

    def _holds_as_pair(self, sources: list[Source], atoms: list[Atom]) -> bool:
        separation = sources[0].separation if len(sources) == 1 else None
        if sources and separation is None:
            return False
        pair = pair_of(separation, atoms)
        if pair is None:
            return False
        holds = self._pairs.get(pair)
        if holds is None:
            if len(self._pairs) >= _CACHE_PAIRS:
                self._pairs.clear()
            holds = self._pairs[pair] = self._prover.decide(query_of(pair)).valid
        return holds

    def _holds_by_order(self, sources: list[Source], atoms: list[Atom]) -> bool:
        resource = sources[0].resource if len(sources) == 1 else None
        if resource is None:
            return False
        atoms = unpacked(atoms)
        form = form_of(resource, quick_crowds(resource, atoms), atoms)
        if not form:
            return False
        holds = self._forms.get(form)
        if holds is None:
            self._numbers += len(form)
            holds = self._forms[form] = self._prover.decide(query_of_form(form)).valid
        return holds

    def _confirm_unit_rule(self, size: int) -> bool:
        if self._prover.confirms_unit_rule(size):
            self._unit_rules.add(size)
        return size in self._unit_rules

    def _decide_anew(self, key: object, query: Query, shift: int) -> Outcome:
        outcome = self._prover.decide(query)
        numbers = 4 + len(query.literals) + 2 * len(outcome.witness or ())
        numbers += sum([len(c.names()) for c in query.constraints if c.type == "clause"])
        self._remember(key, _Known(outcome, shift), numbers)
        return outcome

    def _remember(self, key: object, known: _Known, numbers: int) -> None:
        if self._numbers + numbers > _CACHE_NUMBERS:
            self._known.clear()
            self._forms.clear()
            self._numbers = 0
        self._numbers += numbers
        self._known[key] = known

    def _query(self, sources: list[Source], atoms: list[Atom]) -> Query:
        constraints = tuple([source.as_constraint() for source in sources])
        literals = tuple([atom.literal() for atom in unpacked(atoms)])
        names = Query(constraints, literals).names()
        booleans = frozenset([name for name in names if self._terms.variables[name].boolean])
        return Query(constraints, literals, booleans)
