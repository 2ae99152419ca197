"""The order in which a sweep gives values to a formula's names, and what it checks on the way."""

from typing import Final

from ....traces.smt_terms import Node
from ...constraints.smt_parts import Parts
from .evaluation import Function, function_of, leaves
from .rows import CONSTANT, Rows, Sum, names_in

_LONG: Final = 5  # names in a row
_WIDEST: Final = 1000  # a wider domain is only sampled


class Domain:
    def __init__(self, low: int | None, high: int | None, holes: set[int]) -> None:
        self.low = low
        self.high = high
        self.holes: Final = holes
        self.tests: Final[list[Function]] = []
        self.parts: Final[list[int]] = []  # that the tests come from

    def obey(self, coef: int, constant: int) -> None:
        """`coef * x + constant <= 0`"""
        if coef > 0:
            high = -constant // coef
            self.high = high if self.high is None else min(self.high, high)
        else:
            low = -(constant // coef)
            self.low = low if self.low is None else max(self.low, low)

    def allows(self, name: str, value: int) -> bool:
        if (self.low is not None and value < self.low) or value in self.holes:
            return False
        if self.high is not None and value > self.high:
            return False
        return not self.tests or all(test({name: value}) for test in self.tests)

    def sample(self, name: str, reach: int) -> list[int]:
        """All of its values, or else those that are within reach of the one nearest to 0."""
        low, high = self.low, self.high
        if low is None or high is None or high - low > _WIDEST:
            middle = 0 if low is None else max(low, 0)
            middle = middle if high is None else min(middle, high)
            low, high = middle - reach, middle + reach
        return [value for value in range(low, high + 1) if self.allows(name, value)]


class Action:
    """With a `target`, the function gives its value. Without, the function must be true."""

    def __init__(self, index: int, node: Node, target: str) -> None:
        self.index: Final = index
        self.target: Final = target
        self.reads: Final = _names(node)
        self.function: Final = function_of(node)


class Stage:
    """Try each value of the name, and then do the actions. Later stages read only what is live."""

    def __init__(self, name: str, values: list[int]) -> None:
        self.name: Final = name
        self.values: Final = values
        self.actions: Final[list[Action]] = []
        self.live: list[str] = []

    def assigned(self) -> list[str]:
        return [x for x in [self.name, *[action.target for action in self.actions]] if x]


class Plan:
    """`rows` are the long ones. They are not checked but summed up, and `totals` are their parts.

    The first stage has no name. A name that only long rows speak of is in no stage.
    """

    def __init__(self, parts: Parts, given: dict[str, Domain]) -> None:
        self.domains: Final = {x: given.get(x) or Domain(None, None, set()) for x in parts.names}
        self.rows: list[Sum] = []
        self.totals: Final[list[int]] = []
        self.stages: Final = [Stage("", [0])]
        self._known: Final[set[str]] = set()
        self._fixed: Final = {
            x: d.low for x, d in given.items() if d.low is not None and d.low == d.high
        }
        numbers = [abs(int(n)) for part in parts.parts for n in leaves(part, "integer")]
        numbers += [abs(hole) for domain in given.values() for hole in domain.holes]
        self._reach: Final = min(max(numbers, default=0) + len(given) + 2, _WIDEST // 2)
        self._waiting: Final = self._sort(parts)
        self._reads: Final = {k: _names(node) for k, node in self._waiting.items()}
        self._schedule()
        self.rows = [row for row in self.rows if self.least_of_rest(row) is not None]

    def least_of_rest(self, row: Sum) -> int | None:
        """Of the terms that are in no stage."""
        total = row.get(CONSTANT, 0)
        for name in names_in(row):
            if name not in self._known:
                end = self.domains[name].low if row[name] > 0 else self.domains[name].high
                if end is None:
                    return None
                total += row[name] * end
        return total

    def _sort(self, parts: Parts) -> dict[int, Node]:
        """Into domains, long rows, and the rest. It goes backwards, to drop unused definitions."""
        rows, defines = Rows(parts), {index: name for name, index in parts.defined.items()}
        needed: set[str] = set()
        rest: dict[int, Node] = {}
        for index in reversed(range(len(parts.parts))):
            node = self._unguarded(parts.parts[index])
            if node is None:
                continue
            if index in defines and defines[index] not in needed:
                self.totals.append(index)
                continue
            names, own = _names(node), [] if index in defines else rows.all_of(node)
            long = [row for row in own if len(names_in(row)) >= _LONG]
            if long:
                self.rows += own
                self.totals.append(index)
                needed.update([name for row in own for name in row])
                continue
            needed.update(names)
            if len(names) == 1 and index not in defines:
                domain = self.domains[names[0]]
                domain.tests.append(function_of(node))
                domain.parts.append(index)
                for row in own:
                    if names_in(row) == names:
                        domain.obey(row[names[0]], row.get(CONSTANT, 0))
            else:
                rest[index] = node
        return dict(reversed(rest.items()))

    def _unguarded(self, node: Node) -> Node | None:
        """None if fixed variables make a guard false."""
        guards = node.args[:-1]
        if node.op != "=>" or any(x not in self._fixed for g in guards for x in _names(g)):
            return node
        return node.args[-1] if all(function_of(g)(self._fixed) for g in guards) else None

    def _schedule(self) -> None:
        while self._waiting:
            for index in list(self._waiting):
                self._add_if_ready(index)
            if self._waiting and not any(self._add_if_ready(k) for k in list(self._waiting)):
                index = next(iter(self._waiting))
                results = [arg.value for arg in self._waiting[index].args]
                unknown = [x for x in self._reads[index] if x not in self._known]
                name = min(unknown, key=lambda x: x in results)
                self.stages.append(Stage(name, self.domains[name].sample(name, self._reach)))
                self._known.add(name)
        live: set[str] = set()
        for stage in reversed(self.stages):
            stage.live = sorted(live)
            live.update([name for action in stage.actions for name in action.reads])
            live.difference_update(stage.assigned())

    def _add_if_ready(self, index: int) -> bool:
        node, action = self._waiting[index], None
        unknown = [x for x in self._reads[index] if x not in self._known]
        if not unknown:
            action = Action(index, node, "")
        elif len(unknown) == 1 and node.op == "=" and len(node.args) == 2:
            for side, other in (node.args, node.args[::-1]):
                if side.value == unknown[0] and unknown[0] not in _names(other):
                    action = Action(index, other, unknown[0])
        if action is not None:
            self.stages[-1].actions.append(action)
            self._known.update(unknown)
            del self._waiting[index]
        return action is not None


def _names(node: Node) -> list[str]:
    return [str(name) for name in leaves(node, "variable")]
