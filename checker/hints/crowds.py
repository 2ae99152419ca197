"""A quick look for the one or two overfull windows behind most explanations on a resource."""

from typing import Final

from ..trusted.lemmas import Crowd
from ..trusted.resource import Resource
from ..trusted.terms import GE, LE, Atom


class _Window:
    """A task with both bounds. Time runs backwards if the conclusion is an upper bound."""

    def __init__(self, position: int, p: int, demand: int, est: int, lst: int) -> None:
        self.position: Final = position
        self.p: Final = p
        self.demand: Final = demand
        self.est = est
        self.lst: Final = lst

    def share(self, start: int, end: int) -> int:
        return max(min(min(self.p, end - start), min(self.est + self.p - start, end - self.lst)), 0)


def quick_crowds(resource: Resource, atoms: list[Atom]) -> list[Crowd]:
    """The last atom is taken for the negated conclusion."""
    mirrored = bool(atoms) and atoms[-1].op == GE
    windows = _windows(resource, atoms, mirrored)
    if not windows:
        return []
    crowds = (
        _on_machine(windows) if resource.capacity == 1 else _at_point(windows, resource.capacity)
    )
    return [Crowd(-c.end, -c.start, c.shares) for c in crowds] if mirrored else crowds


def _windows(resource: Resource, atoms: list[Atom], mirrored: bool) -> list[_Window]:
    """The concluded task's comes first."""
    lows: dict[str, int] = {}
    for atom in atoms:
        if atom.op == GE and atom.term.y is None:
            lows[atom.term.x] = atom.value
    windows: list[_Window] = []
    last = atoms[-1].term if atoms else None
    for atom in atoms:
        x = atom.term.x
        if atom.op == LE and atom.term.y is None and x in lows and x in resource.by_start:
            position, _, p, demand = resource.by_start[x]
            est, lst = (-atom.value - p, -lows[x] - p) if mirrored else (lows[x], atom.value)
            windows.append(_Window(position, p, demand, est, lst))
            if atom.term is last:
                windows[0], windows[-1] = windows[-1], windows[0]
    return windows


def _overfull(windows: list[_Window], capacity: int, start: int, end: int) -> list[Crowd]:
    energy = 0
    for window in windows:
        energy += window.demand * window.share(start, end)
    if end <= start or energy <= capacity * (end - start):
        return []
    return [Crowd(start, end, tuple([(w.position, w.share(start, end)) for w in windows]))]


def _at_point(windows: list[_Window], capacity: int) -> list[Crowd]:
    point = max([window.lst for window in windows])
    return _overfull(windows, capacity, point, point + 1)


def _on_machine(windows: list[_Window]) -> list[Crowd]:
    """An overload; or the first task must end after the others' window, and then overloads it."""
    first, others = windows[0], windows[1:] or windows
    start, end = min([w.est for w in windows]), max([w.lst + w.p for w in others])
    if crowds := _overfull(windows, 1, start, max(end, first.lst + first.p)):
        return crowds
    if start + sum([w.p for w in windows]) > end >= first.est + first.p:
        crowds = [Crowd(start, end, tuple([(w.position, w.p) for w in windows]))]
        first.est = end + 1 - first.p
    for window in others:
        if found := _overfull(windows, 1, window.est, end + 1):
            return crowds + found
    return []
