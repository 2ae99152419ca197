"""Schemes that multiply unknowns, for which z3 has no decision procedure.

z3 is told that a window holds no more energy than the capacity gives it, and that a product grows
with its factor. Where that is not enough, one factor is kept small, so a product is a few cases.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import permutations
from typing import Final

from ...models.schemes.scheme import Scheme, Stated
from ...models.schemes.symbols import Condition, Number, symbol
from ...traces.smt_terms import BOOL, INT, Node

CAPACITY: Final = "the capacity"
SMALL: Final = 4
_KINDS: Final = (("demands and the capacity", (".demand", CAPACITY)), ("durations", (".p",)))


def _nodes(roots: Iterable[Node]) -> Iterator[Node]:
    waiting, seen = list(roots), set()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            waiting += node.args
            yield node


def _unknowns(node: Node) -> set[str]:
    return {str(x.value) for x in _nodes([node]) if x.op == "variable"}


def products_in(conditions: Iterable[Condition]) -> list[Node]:
    nodes = _nodes(c.node for c in conditions)
    return [x for x in nodes if x.op == "*" and all(map(_unknowns, x.args))]


def energy_laws(stated: Stated, products: list[Node]) -> list[Condition]:
    """For each `b - a` that multiplies the capacity, and each set's window."""
    windows = [(tasks.est, tasks.lct) for tasks in stated.sets.values() if tasks and products]
    for x, y in [order for product in products for order in (product.args, product.args[::-1])]:
        match y:
            case Node("+", _, (b, Node("*", _, (a, Node("integer", value=-1))))):
                windows += [(Number(a), Number(b))] if CAPACITY in _unknowns(x) else []
    return [energy_law(stated, a, b) for a, b in windows]


def energy_law(stated: Stated, a: Number, b: Number) -> Condition:
    s, energy = Scheme(()), Number.of(0)
    for j in stated.tasks:
        start = symbol(j.name)
        energy += j.demand * s.max(0, s.min(start + j.p, b) - s.max(start, a))
    return (a > b) | (energy <= s.capacity * (b - a))


class SmallFactors:
    """`kinds` names, in words, the unknowns that it keeps from 0 to SMALL."""

    def __init__(self, products: list[Node]) -> None:
        self.kinds: list[str] = []
        self._endings: tuple[str, ...] = ()
        self._unknowns: set[str] = set()
        self._made: dict[int, tuple[Node, Node]] = {}
        for words, endings in _KINDS:
            left = [x for x in products if not any(map(self._is_small, x.args))]
            known, self._endings = self._endings, self._endings + endings
            if any(self._is_small(factor) for x in left for factor in x.args):
                self.kinds.append(words)
            else:
                self._endings = known

    def _is_small(self, factor: Node) -> bool:
        names = _unknowns(factor)
        chosen_freely = any(name.startswith("the ") for name in names - {CAPACITY})
        return not chosen_freely and all(name.endswith(self._endings) for name in names)

    def limits(self) -> list[Condition]:
        """On the unknowns of all that has been `expanded`."""
        return [(symbol(x) >= 0) & (symbol(x) <= SMALL) for x in sorted(self._unknowns)]

    def expanded(self, node: Node) -> Node:
        if id(node) not in self._made:
            args = tuple(map(self.expanded, node.args))
            new = node._replace(args=args)
            if node.op == "*" and all(map(_unknowns, node.args)):
                for factor, other in zip(node.args, args[::-1], strict=True):
                    new = self._scaled(factor, other) if self._is_small(factor) else new
            self._made[id(node)] = node, new
        return self._made[id(node)][1]

    def _scaled(self, factor: Node, other: Node) -> Node:
        if factor.op == "+":
            return factor._replace(args=tuple(self._scaled(x, other) for x in factor.args))
        if factor.op == "*":
            return reduce(lambda made, x: self._scaled(x, made), factor.args, other)
        if factor.op == "ite":
            cases = (self._scaled(x, other) for x in factor.args[1:])
            return factor._replace(args=(self.expanded(factor.args[0]), *cases))
        if factor.op != "variable":
            return Node("*", INT, (self.expanded(factor), other))
        return self.product(factor, other)

    def product(self, factor: Node, other: Node) -> Node:
        self._unknowns.add(str(factor.value))
        made = Number.of(0).known
        for value in (Number.of(k).known for k in range(1, SMALL + 1)):
            test = Node("=", BOOL, (factor, value))
            made = Node("ite", INT, (test, Node("*", INT, (value, other)), made))
        return made


class NamedProducts(SmallFactors):
    """Each product is an unknown of its own. What holds even so holds for all values."""

    def __init__(self, products: list[Node]) -> None:
        super().__init__(products)
        self._named: list[tuple[Number, Number, Number]] = []

    def product(self, factor: Node, other: Node) -> Node:
        name = symbol(f"the product {len(self._named)} of two")
        self._named.append((Number(factor), Number(other), name))
        return name.known

    def limits(self) -> list[Condition]:
        """No demand, capacity or duration is negative."""
        laws = [(x < 0) | (name >= 0) for _, x, name in self._named]
        for (factor, x, one), (same, y, other) in permutations(self._named, 2):
            laws += [(x > y) | (one <= other)] if factor.known == same.known else []
        return laws
