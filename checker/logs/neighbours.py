"""Which constraints a line may be about."""

from typing import Final

from ...traces.model import Model

_PARTIAL: Final = 4  # constraints that have only some of a line's variables
_SCANNED: Final = 300  # constraints of one variable, for those


class Group:
    """One constraint as the user knows it, or a nogood: the ids that it became."""

    def __init__(self, ids: tuple[str, ...], names: list[str], label: str) -> None:
        self.ids: Final = ids
        self.names: Final = frozenset(names)
        self.label: Final = label


class Neighbours:
    def __init__(self) -> None:
        self.groups: Final[list[Group]] = []
        self._of: Final[dict[str, list[Group]]] = {}

    def add(self, group: Group) -> None:
        self.groups.append(group)
        for name in group.names:
            self._of.setdefault(name, []).append(group)

    def add_model(
        self, model: Model, groups: list[tuple[str, ...]], labels: dict[str, str]
    ) -> None:
        for ids in groups:
            names = [x for name in ids for x in model.constraints[name].names()]
            self.add(Group(ids, names, labels[ids[0]]))

    def of(self, name: str) -> list[Group]:
        return self._of.get(name, [])

    def covering(self, names: list[str]) -> list[Group]:
        """Those that have all these variables, the smallest first."""
        fewest: list[Group] | None = None
        for name in names:
            own = self.of(name)
            if fewest is None or len(own) < len(fewest):
                fewest = own
        found = [group for group in fewest or [] if all(x in group.names for x in names)]
        return sorted(found, key=_size) if len(found) > 1 else found

    def partial(self, names: list[str]) -> list[Group]:
        """Those that have most of them, but not all. The last is the concluded one."""
        shared: dict[Group, int] = {}
        for name in names:
            for group in self.of(name)[:_SCANNED]:
                shared[group] = shared.get(group, 0) + (3 if name == names[-1] else 2)
        ranked = sorted(shared, key=lambda group: (-shared[group], len(group.names)))
        return [group for group in ranked if shared[group] <= 2 * len(names)][:_PARTIAL]

    def around(self, names: list[str], steps: int, most: int) -> list[Group]:
        """Those that are reached in so many steps from these variables."""
        found: dict[Group, None] = {}
        for _ in range(steps):
            found.update({group: None for name in names for group in self.of(name)[:most]})
            names = sorted({name for group in list(found)[:most] for name in group.names})
        return list(found)[:most]


def _size(group: Group) -> int:
    return len(group.names)
