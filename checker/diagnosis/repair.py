"""The least change that makes a refuted explanation right."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...traces.literals import Literal
from ..verdict import Repair
from .probe import BOUNDS, Literals, OutOfTimeError, Probe, least, tightened, with_tightened


class Broken(NamedTuple):
    """`known` is what was true of its variables. Only a lemma's reason need not be.

    What follows from `too_early` cannot be concluded: it may have been true before the reason.
    """

    reason: Literals
    lit: Literal | None
    known: Literals
    is_lemma: bool
    too_early: Literals


def repair_of(probe: Probe, broken: Broken) -> Repair | None:
    """A tighter bound, true literals that are missing, or a weaker conclusion, in that order.

    A bound so tight that the reason can never hold proves anything, so it comes last.
    """
    repairer, last_resort = _Repairer(probe, broken), None
    with suppress(OutOfTimeError):
        for reason, repair in repairer.tighter_bounds():
            last_resort = last_resort or repair
            if broken.lit is None or not probe.refutes(reason):
                return repair
        return repairer.missing_literals() or repairer.weaker_conclusion() or last_resort
    return last_resort


class _Repairer:
    def __init__(self, probe: Probe, broken: Broken) -> None:
        self._probe = probe
        self._broken = broken
        self._denied = [] if broken.lit is None else [broken.lit.negation()]
        self._literals = broken.reason + self._denied

    def tighter_bounds(self) -> Iterator[tuple[Literals, Repair]]:
        """The least tightening first."""
        reason, found = self._broken.reason, []
        with suppress(OutOfTimeError):
            for index, literal in enumerate(reason):
                most = self._room(literal)
                if not self._broken.is_lemma:
                    most = min(most, _gain(literal, self._broken.known))
                if amount := self._least_tightening(index, most):
                    found.append((amount, index))
                    if amount == 1 and not self._denied:
                        break
        for amount, index in sorted(found):
            new = with_tightened(reason, index, amount)
            yield new, self._repair(new, f"{new[index]} in place of {reason[index]}")

    def missing_literals(self) -> Repair | None:
        probe, reason = self._probe, self._broken.reason
        named = {name for literal in self._literals for name in literal.names}
        news = [
            lit for lit in self._broken.known if lit not in reason and _is_news(lit, self._literals)
        ]
        for candidates in ([lit for lit in news if named.issuperset(lit.names)], news):
            if candidates and probe.refutes(self._literals + candidates):
                added = probe.lifted(self._literals, probe.needed(self._literals, candidates))
                kept = [old for old in reason if old.op not in BOUNDS or _gain(old, added) == 0]
                listed = " ".join(map(str, added))
                were = "was" if len(added) == 1 else "were"
                return self._repair(kept + added, f"add {listed}, which {were} true")
        return None

    def weaker_conclusion(self) -> Repair | None:
        for denied in self._denied:
            if amount := self._least_tightening(len(self._literals) - 1, self._room(denied)):
                lit = tightened(denied, amount).negation()
                if _follows(lit, self._broken.too_early):
                    return None
                reason = tuple(map(str, self._broken.reason))
                return Repair(lit=str(lit), reason=reason, change=f"conclude only {lit}")
        return None

    def _room(self, literal: Literal) -> int:
        """How far a bound can be tightened before its term has no value left."""
        if literal.op not in BOUNDS:
            return 0
        return min([self._probe.reach, *_distances(literal, self._literals)])

    def _least_tightening(self, index: int, most: int) -> int:
        """0 if none up to `most` will do."""

        def works(amount: int) -> bool:
            return self._probe.refutes(with_tightened(self._literals, index, amount))

        return least(0, most, works) if most > 0 and works(most) else 0

    def _repair(self, reason: Literals, change: str) -> Repair:
        lit = self._broken.lit and str(self._broken.lit)
        return Repair(lit=lit, reason=tuple(map(str, reason)), change=change)


def _offsets(bound: Literal, literals: Literals, *, opposite: bool) -> list[int]:
    """How much tighter than a bound the others on its term are, in one direction."""
    x, y, op, value = bound.canonical()
    wanted = BOUNDS[(op == "<=") != opposite], "=="
    others = [lit for lit in map(Literal.canonical, literals) if lit[:2] == (x, y)]
    return [(1 if op == ">=" else -1) * (lit.value - value) for lit in others if lit.op in wanted]


def _gain(bound: Literal, literals: Literals) -> int:
    return max([0, *_offsets(bound, literals, opposite=False)])


def _distances(bound: Literal, literals: Literals) -> list[int]:
    return _offsets(bound, literals, opposite=True)


def _follows(bound: Literal, literals: Literals) -> bool:
    return any(offset >= 0 for offset in _offsets(bound, literals, opposite=False))


def _is_news(lit: Literal, literals: Literals) -> bool:
    """Whether it neither follows from them nor, by itself, contradicts them."""
    if lit.op not in BOUNDS:
        return lit.negation() not in literals
    return not _follows(lit, literals) and all(gap >= 0 for gap in _distances(lit, literals))
