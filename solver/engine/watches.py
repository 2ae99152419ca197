"""Watch lists for literals that need not be on the trail to become true (Tempo, section 4.3)."""

from typing import Final

from mypy_extensions import i64

from .ints import Ints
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
        while len(self.of_view) <= view:  # a value literal that the search has made
            self.of_view.append(None)
        watches = self.of_view[view]
        if watches is None:
            watches = self.of_view[view] = Watches()
            self._views_used.push(view)
        triggers, lists = watches.triggers, watches.lists
        place = triggers.place_of(trigger)
        if place == triggers.size or triggers.items[place] != trigger:
            triggers.insert(place, trigger)
            lists.insert(place, len(self.lists))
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
