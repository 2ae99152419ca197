"""Watch lists for literals that need not be on the trail to become true (Tempo, section 4.3)."""

from typing import Final

from mypy_extensions import i64

from .ints import Ints, first_at_least
from .lits import Lit, view_of


class Watches:
    """The literals of one view on which some clause waits, strongest first, each with its list."""

    def __init__(self) -> None:
        self.triggers: Final = Ints()
        self.lists: Final = Ints()


class WatchLists:
    """A list holds pairs: a literal of a clause that may satisfy it, and the clause's address."""

    def __init__(self, views: i64) -> None:
        self.lists: Final[list[Ints]] = []
        self.of_view: Final[list[Watches | None]] = [None] * views
        self._views_used: Final = Ints()

    def list_for(self, trigger: Lit) -> i64:
        """The number of the list to visit when a literal becomes true."""
        view = view_of(trigger)
        watches = self.of_view[view]
        if watches is None:
            watches = self.of_view[view] = Watches()
            self._views_used.push(view)
        triggers, lists = watches.triggers, watches.lists
        place = first_at_least(triggers.items, triggers.size, trigger)
        if place == triggers.size or triggers.items[place] != trigger:
            _insert(triggers, place, trigger)
            _insert(lists, place, len(self.lists))
            self.lists.append(Ints())
        return lists.items[place]

    def watch(self, number: i64, blocker: Lit, clause: i64) -> None:
        watchers = self.lists[number]
        watchers.push(blocker)
        watchers.push(clause)

    def clear(self) -> None:
        self.lists.clear()
        while self._views_used.size:
            self.of_view[self._views_used.pop()] = None


def _insert(stack: Ints, place: i64, item: i64) -> None:
    stack.push(item)
    for index in range(stack.size - 1, place, -1):
        stack.items[index] = stack.items[index - 1]
    stack.items[place] = item
