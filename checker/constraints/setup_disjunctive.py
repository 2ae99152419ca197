"""`setup_disjunctive`: no duration is negative, and between any two tasks lies their setup time."""

from collections.abc import Callable
from itertools import combinations
from typing import Final

from ...traces.constraints.setup_disjunctive import SetupDisjunctive
from ..kernel.terms import Terms
from .facts import (
    Case,
    Fact,
    require_distinct,
    some_case,
    some_slot,
)
from .formulas import Formulas, all_of, any_of, number
from .presence import OptionalResource, exempt
from .slots import joined
from .values import Values, values_of


def formula(machine: SetupDisjunctive, formulas: Formulas) -> str:
    s, p = formulas.operands(machine.starts), formulas.operands(machine.durations)
    present, terms = formulas.operands(machine.present), [f"(>= {size} 0)" for size in p]
    for i, j in combinations(range(len(s)), 2):
        ways = [
            f"(<= (+ {s[a]} {p[a]} {number(machine.setups[a][b])}) {s[b]})"
            for a, b in ((i, j), (j, i))
        ]
        terms.append(any_of(ways + exempt(present, i, j)))
    return all_of(terms)


def violation(machine: SetupDisjunctive, values: Values) -> str | None:
    starts, durations = values_of(machine.starts, values), values_of(machine.durations, values)
    if min(durations, default=0) < 0:
        return "a duration is negative"
    present = values_of(machine.present, values) or [1] * len(starts)
    for i, j in combinations([k for k, flag in enumerate(present) if flag > 0], 2):
        lag = starts[j] - starts[i]
        if -durations[j] - machine.setups[j][i] < lag < durations[i] + machine.setups[i][j]:
            return f"{machine.starts[i]} and {machine.starts[j]} leave no room for their setup"
    return None


class Facts(OptionalResource):
    """A machine on which each task lasts longer by the least setup that can follow it. Only
    `apart` knows the setup of its own pair."""

    def __init__(self, record: SetupDisjunctive, formula: Callable[..., str], terms: Terms) -> None:
        super().__init__(record, formula, terms)
        self.plain: Final = self.slots(record.durations)
        for i, times in enumerate(record.setups):
            self.durations[i] = self.plain[i].times(1, min(times[:i] + times[i + 1 :], default=0))

    def state_basics(self) -> list[Fact]:
        return [some_slot([p]) for p in self.plain if p.term is not None or p.offset < 0]

    def apart(self, i: int, j: int) -> Fact:
        require_distinct([i, j])
        cases: list[Case] = []
        for a, b in ((i, j), (j, i)):
            later, earlier = self.starts[b], self.starts[a].times(-1)
            lasts = self.plain[a].times(-1, -self.record.setups[a][b])
            cases.append([[joined(later, earlier, self.terms), lasts], [later, earlier, lasts]])
        return some_case(cases)

    def part(self, positions: list[int]) -> Fact:
        require_distinct(positions)
        machine: SetupDisjunctive = self.record
        starts, durations, present = [
            tuple([items[i] for i in positions]) if items else ()
            for items in (machine.starts, machine.durations, machine.present)
        ]
        setups = tuple([tuple([machine.setups[i][j] for j in positions]) for i in positions])
        return self.stated(SetupDisjunctive("", starts, durations, setups, present), formula)
