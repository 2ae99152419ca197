"""A flow from sources to sinks, or a set of sources whose sinks have too little room."""

from typing import Final

from .domains import members


class Transport:
    """`arcs` has a mask of sinks for each source. `loads` has, for each sink, what each source
    sends it. After a failure, `crowd` has sources that can use only the full sinks in `wanted`."""

    def __init__(self, arcs: list[int], room: list[int]) -> None:
        self._arcs: Final = arcs
        self.room: Final = room
        self.loads: Final[list[dict[int, int]]] = [{} for _ in room]
        self.crowd: list[int] = []
        self.wanted = 0

    def send(self, source: int, sink: int, amount: int) -> None:
        self.room[sink] -= amount
        load = self.loads[sink].pop(source, 0) + amount
        if load:
            self.loads[sink][source] = load

    def place(self, source: int, amount: int) -> bool:
        """It may move what others send, but no sink gets less than before."""
        while amount > 0:
            path = self._path(source)
            if not path:
                return False
            sent = min(amount, self.room[path[0][1]])
            for at in range(1, len(path)):
                sent = min(sent, self.loads[path[at][1]][path[at - 1][0]])
            for at, (sender, sink) in enumerate(path):
                self.send(sender, sink, sent)
                if at:
                    self.send(path[at - 1][0], sink, -sent)
            amount -= sent
        return True

    def _path(self, source: int) -> list[tuple[int, int]]:
        """The arcs that are to carry more, from a sink with room back to the source."""
        self.crowd, self.wanted = [source], 0
        yields_to: dict[int, tuple[int, int]] = {source: (-1, -1)}
        for asking in self.crowd:
            new = self._arcs[asking] & ~self.wanted
            self.wanted |= new
            for sink in members(new):
                if self.room[sink] > 0:
                    path = [(asking, sink)]
                    while path[-1][0] != source:
                        path.append(yields_to[path[-1][0]])
                    return path
                for holder in self.loads[sink]:
                    if holder not in yields_to:
                        yields_to[holder] = asking, sink
                        self.crowd.append(holder)
        return []
