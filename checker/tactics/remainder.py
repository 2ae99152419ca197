"""Where the quotient is known, the remainder is a difference."""

from ..constraints.facts import Choice
from ..constraints.quotient import rounded
from . import quotient
from .work import Work


class Own(quotient.Own):
    def on_side(self, work: Work, side: int) -> list[Choice]:
        most = work.most(self.y.times(side))
        lows = [(sign, work.least(self.x.times(sign))) for sign in (1, -1)]
        return [
            Choice(
                self.source, "multiple", [sign, side, 0 if most is None else low // max(most, 1)]
            )
            for sign, low in lows
            if low is not None and low >= 0
        ]

    def dividends(self, y: int, ends: list[int], results: list[int]) -> list[int]:
        multiples = [0, *[(end // y + step) * y for end in ends for step in (-1, 0, 1)]]
        return [multiple + result for multiple in multiples for result in (*results, 0)]

    def outcome(self, x: int, y: int) -> int:
        return x - abs(y) * rounded(x, abs(y))
