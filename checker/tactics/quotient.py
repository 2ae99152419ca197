"""For each sign of the divisor, the corners of the bounds confine the quotient."""

from typing import Final

from ..constraints.facts import Choice, Source
from ..constraints.quotient import rounded
from ..kernel.terms import Atom
from .cases import propagate
from .domains import fixing
from .tactic import Global
from .work import Work, at_most


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.x: Final = source.slot(source.record.x)
        self.y: Final = source.slot(source.record.y)
        self.result: Final = source.slot(source.record.result)

    def refute(self, work: Work) -> bool:
        if super().refute(work):
            return True
        low, high = work.least(self.y), work.most(self.y)
        if (low is None or low < 0) and (high is None or high > 0):
            self.shave(work, at_most(self.y, 0))
            high = work.most(self.y)
            if high is None or high > 0:
                return False
        side = 1 if high is None or high > 0 else -1
        work.raise_to(self.y.times(side), 1, self.basics[0])
        return self.refute_on(work, side)

    def refute_on(self, work: Work, side: int) -> bool:
        """With a divisor of this sign."""
        return any(work.refute(choice) for choice in self.on_side(work, side))

    def on_side(self, work: Work, side: int) -> list[Choice]:
        divisor, choices = self.y.times(side), []
        for sign in (1, -1):
            a = work.least(self.x.times(sign * side))
            if a is not None:
                b = work.least(divisor) if a < 0 else work.most(divisor)
                corner = [0, 1] if b is None else [a, max(b, 1)]
                choices.append(Choice(self.source, "corner", [sign, side, *corner]))
        return choices

    def prune(self, work: Work) -> bool:
        for side in (1, -1):
            if (work.least(self.y.times(side)) or 0) > 0:
                for choice in self.on_side(work, side):
                    if propagate(work, choice, self.source.fact(choice.kind, choice.numbers)):
                        return True
        return False

    def guess(self, work: Work) -> list[Atom]:
        """An end of the divisor's range at which some dividend gives a result that is left."""
        for y in self.divisors(work):
            ends = [v for v in (work.least(self.x), work.most(self.x)) if v is not None]
            results = [
                v for v in (work.least(self.result), work.most(self.result)) if v is not None
            ]
            for x in [*ends, *self.dividends(y, ends, results), 0]:
                if work.allows(self.x, x) and work.allows(self.result, self.outcome(x, y)):
                    return fixing(work, [self.x, self.y, self.result], [x, y, self.outcome(x, y)])
        return []

    def divisors(self, work: Work) -> list[int]:
        ends = [work.least(self.y), work.most(self.y), 1, -1]
        return [y for y in ends if y is not None and y != 0 and work.allows(self.y, y)]

    def dividends(self, y: int, ends: list[int], results: list[int]) -> list[int]:
        return [y * result for result in results]

    def outcome(self, x: int, y: int) -> int:
        return rounded(x if y > 0 else -x, abs(y))
