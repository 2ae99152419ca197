"""Match the items of two FlatZincs that MiniZinc compiled from one model, with different flags.

They can differ in their order, in the numbers of introduced variables, and in a few items. So the
items are told apart by colour refinement (Weisfeiler and Leman): a constraint's colour comes from
those of its variables, and the other way round. Two items match once no other has their colour.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Final

from ...traces.names import is_introduced
from ..flatzinc.syntax import ConstraintItem, Declaration, Item, Value

Node = str | int  # a variable's name, or a constraint's number
_ROUNDS: Final = 20


class _Graph:
    """`open` has the nodes that are not matched yet. Only their colours change."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.colours: dict[Node, int] = {}
        self._calls: list[tuple[str, list[list[Value]]]] = []
        self._uses: dict[str, list[tuple[int, int]]] = defaultdict(list)
        arrays: dict[str, list[Value]] = {}
        for item in items:
            if isinstance(item, ConstraintItem):
                self._add_call(item, arrays)
            elif isinstance(item, Declaration) and item.indices is None:
                self.colours[item.name] = hash((item.domain, _lasting(item.name)))
            elif isinstance(item, Declaration) and item.values:
                arrays[item.name] = _listed(item.values[0], arrays)
                if not is_introduced(item.name) or "output_array" in repr(item.annotations):
                    self._colour_members(item.name, arrays[item.name])
        self.open = list(self.colours)

    def _add_call(self, item: ConstraintItem, arrays: dict[str, list[Value]]) -> None:
        number, arguments = len(self._calls), [_listed(x, arrays) for x in item.arguments]
        self._calls.append((item.name, arguments))
        self.colours[number] = 0
        for place, argument in enumerate(arguments):
            for value in argument:
                if isinstance(value, str):
                    self._uses[value].append((number, place))

    def _colour_members(self, array: str, members: list[Value]) -> None:
        for place, member in enumerate(members):
            if isinstance(member, str) and member in self.colours:
                self.colours[member] = hash((self.colours[member], _lasting(array), place))

    def refine(self, kind: type[Node]) -> dict[int, list[Node]]:
        """Recolour the open nodes of one kind, and return them by colour."""
        classes: dict[int, list[Node]] = defaultdict(list)
        for node in self.open:
            if isinstance(node, kind):
                self.colours[node] = hash((self.colours[node], self._surroundings(node)))
                classes[self.colours[node]].append(node)
        return classes

    def _surroundings(self, node: Node) -> object:
        if isinstance(node, str):
            return tuple(sorted((self.colours[k], place) for k, place in self._uses[node]))
        builtin, arguments = self._calls[node]
        return builtin, *(tuple(sorted(map(self._colour_of, part))) for part in arguments)

    def _colour_of(self, value: Value) -> int:
        is_variable = isinstance(value, str) and value in self.colours
        return self.colours[str(value)] if is_variable else hash(repr(value))


def _lasting(name: str) -> str:
    return "" if is_introduced(name) else name


def _listed(value: Value, arrays: dict[str, list[Value]]) -> list[Value]:
    if isinstance(value, str) and value in arrays:
        return arrays[value]
    return value if isinstance(value, list) else [value]


def counterparts(ours: Iterable[Item], theirs: Iterable[Item]) -> dict[Node, list[Node]]:
    """For each of our nodes, the last of theirs that were like it: one, if they match."""
    one, other = _Graph(ours), _Graph(theirs)
    alike: dict[Node, list[Node]] = {}
    for _ in range(_ROUNDS):
        before = len(one.open)
        for kind in (int, str):
            our_classes, their_classes = one.refine(kind), other.refine(kind)
            settled = set()
            for colour in our_classes.keys() & their_classes.keys():
                alike |= dict.fromkeys(our_classes[colour], their_classes[colour])
                if len(our_classes[colour]) == len(their_classes[colour]) == 1:
                    settled.add(colour)
            for graph in (one, other):
                graph.open = [node for node in graph.open if graph.colours[node] not in settled]
        if len(one.open) == before and not _break_ties(one, other, our_classes, their_classes):
            break
    return alike


def _break_ties(
    one: _Graph, other: _Graph, ours: dict[int, list[Node]], theirs: dict[int, list[Node]]
) -> bool:
    """Symmetric variables go by their names, where both sides have the same. Whether any did."""
    tied = [
        name
        for colour, names in ours.items()
        if names[1:] and set(names) == set(theirs.get(colour, ()))
        for name in names
    ]
    for name in tied:
        one.colours[name] = other.colours[name] = hash((one.colours[name], name))
    return bool(tied)
