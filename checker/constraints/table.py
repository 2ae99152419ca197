"""`table`: the values are one of the rows."""

from ...traces.records import Table
from .facts import Fact, Source, some_case
from .formulas import Formulas, any_of
from .values import Values, values_of


def formula(table: Table, formulas: Formulas) -> str:
    return any_of([formulas.equal(table.vars, row) for row in table.rows])


def violation(table: Table, values: Values) -> str | None:
    found = tuple(values_of(table.vars, values)) in table.rows
    return None if found else "its values are none of its rows"


def outline(table: Table) -> object:
    return table.vars, frozenset(table.rows)


class Facts(Source):
    def state_basics(self) -> list[Fact]:
        slots, rows = self.slots(self.record.vars), self.record.rows
        return [
            some_case([[[x.equals(v)] for x, v in zip(slots, row, strict=True)] for row in rows])
        ]
