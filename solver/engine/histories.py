"""An index of the trail for views whose bound has moved very often."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from .ints import Ints
from .lits import View


class Histories:
    """A view's positions in order, to bisect. Each is built only when asked for."""

    def __init__(self) -> None:
        self._of_view: Final[dict[int, Ints]] = {}

    def of(self, view: View, latest: i64, previous: vec[i64]) -> Ints:
        """`previous` leads from each of its entries to the one before, and then below 0."""
        if view not in self._of_view:
            self._of_view[view] = Ints()
        positions, news = self._of_view[view], Ints()
        known = positions.items[positions.size - 1] if positions.size else -1
        while latest > known:
            news.push(latest)
            latest = previous[latest]
        while news.size:
            positions.push(news.pop())
        return positions

    def cut(self, size: i64) -> None:
        """The trail has shrunk to this size."""
        for positions in self._of_view.values():
            positions.size = positions.place_of(size)
