"""Paths through the layered graph of an automaton, with their least and greatest costs."""

from typing import Final

from ..constraints.automaton import Layers
from ..constraints.facts import Choice, Source
from ..kernel.terms import Atom
from .domains import allowed_mask, fixing, hole, members, some_value
from .tactic import Global
from .work import Work

_NODES: Final = 20_000
_Costs = dict[int, tuple[int, int]]  # from each state to the end: the least and the greatest


class Own(Global):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        assert isinstance(source, Layers)
        self._layers: Final = source
        self._start: Final[int] = source.record.start
        self._signs: Final = [1, -1] if source.record.type == "cost_regular" else [1]

    def refute(self, work: Work) -> bool:
        masks = self._masks(work)
        return any(work.refute(Choice(self.source, "paths", [s, *masks])) for s in self._signs)

    def prune(self, work: Work) -> bool:
        layers, masks = self._layers, self._masks(work)
        ahead = self._ahead(masks)
        if self._start not in ahead[0]:
            return self.refute(work)
        least, most = ahead[0][self._start]
        work.raise_to(layers.result, least, Choice(self.source, "paths", [1, *masks]))
        work.raise_to(layers.result.times(-1), -most, Choice(self.source, "paths", [-1, *masks]))
        if len(work.goal.sources) == 2 and not work.goal.cases:
            return False  # nothing would gain by the holes, and a guess comes next
        states = {self._start}
        for at, mask in enumerate(masks):
            reached: set[int] = set()
            for k in members(mask):
                targets = {layers.targets[q - 1][k] for q in states} & ahead[at + 1].keys()
                reached |= targets
                if not targets:
                    self.shave(work, hole(layers.word[at], k + 1))
            states = reached
        return False

    def guess(self, work: Work) -> list[Atom]:
        """Depth first, among the paths whose cost may still come out right."""
        layers, masks = self._layers, self._masks(work)
        ahead = self._ahead(masks)
        came: dict[tuple[int, int, int], tuple[int, int, int]] = {}  # state, cost and symbol before
        waiting = [(0, self._start, 0)]
        while waiting and len(came) < _NODES * (1 + work.effort) and not work.is_late():
            at, state, cost = waiting.pop()
            if state not in ahead[at]:
                continue
            least, most = ahead[at][state]
            if some_value(work, layers.result, [(cost + least, cost + most)]) is None:
                continue
            if at == len(masks):
                values = [cost]
                for back in range(at, 0, -1):
                    state, cost, symbol = came[back, state, cost]
                    values.append(symbol)
                return fixing(work, [*layers.word, layers.result], values[::-1])
            for k in members(masks[at]):
                node = at + 1, layers.targets[state - 1][k], cost + layers.costs[state - 1][k]
                if node not in came:
                    came[node] = state, cost, k + 1
                    waiting.append(node)
        return []

    def _masks(self, work: Work) -> list[int]:
        return [allowed_mask(work, x, 1, self._layers.symbols) for x in self._layers.word]

    def _ahead(self, masks: list[int]) -> list[_Costs]:
        layers = self._layers
        ahead: list[_Costs] = [dict.fromkeys(layers.record.accepting, (0, 0))]
        for mask in reversed(masks):
            later, symbols = ahead[-1], members(mask)
            now: _Costs = {}
            for q, targets in enumerate(layers.targets):
                for k in symbols:
                    if targets[k] in later:
                        least, most = later[targets[k]]
                        least, most = least + layers.costs[q][k], most + layers.costs[q][k]
                        known = now.get(q + 1, (least, most))
                        now[q + 1] = min(known[0], least), max(known[1], most)
            ahead.append(now)
        return ahead[::-1]
