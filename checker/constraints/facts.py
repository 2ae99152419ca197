"""Facts: what a constraint implies, as a form with slots in its places.

A tactic chooses a fact by a kind and some numbers. So every choice must yield a true fact, or raise
an error. The tests have z3 prove that from each constraint's formula, at small sizes.
"""

from collections.abc import Callable
from typing import Any, Final

from msgspec.structs import replace

from ...traces.records import Constraint
from ..kernel.terms import Terms
from .formulas import Formulas, all_of, any_of, sum_of
from .slots import Slot, constant, slot_of

Row = list[Slot]  # its sum is at least 0
Case = list[Row]  # all of its rows hold
Shape = tuple[tuple[int, ...], ...]  # the size of each row of each case
_MAX_SHAPES: Final = 10_000


class Form:
    """A formula over x0, x1, ..., up to its size: the `given` one, or that some case holds."""

    def __init__(self, size: int, shape: Shape, given: str = "") -> None:
        self.size: Final = size
        self.shape: Final = shape
        self.given: Final = given
        self.widened: Final[dict[int, Form]] = {}  # by so many slots, as `unless` does
        self.core: Form | None = None  # that it was widened from

    def text(self) -> str:
        cases, at = [], 0
        for sizes in self.shape:
            rows = []
            for size in sizes:
                rows.append(f"(>= {sum_of([f'x{i}' for i in range(at, at + size)])} 0)")
                at += size
            cases.append(all_of(rows))
        return self.given or any_of(cases)


class Fact:
    def __init__(self, form: Form, slots: list[Slot]) -> None:
        self.form: Final = form
        self.slots: Final = slots

    def text(self, formulas: Formulas) -> str:
        bindings = " ".join([f"(x{i} {slot.text(formulas)})" for i, slot in enumerate(self.slots)])
        return f"(let ({bindings}) {self.form.text()})" if bindings else self.form.text()


_forms: Final[dict[Shape, Form]] = {}
_NEVER: Final = constant(-1)
_rows: Final[dict[int, Form]] = {}
_clauses: Final[dict[int, Form]] = {}


def some_case(cases: list[Case]) -> Fact:
    shape = tuple([tuple([len(row) for row in case]) for case in cases])
    slots = [slot for case in cases for row in case for slot in row]
    form = _forms.get(shape)
    if form is None:
        if len(_forms) >= _MAX_SHAPES:
            _forms.clear()
        form = _forms[shape] = Form(len(slots), shape)
    return Fact(form, slots)


def some_slot(slots: list[Slot]) -> Fact:
    """One of them is at least 0. Long lists are filled up, so that they share their forms."""
    if len(slots) > 8:
        slots = slots + [_NEVER] * (-len(slots) % 8)
    form = _clauses.get(len(slots))
    if form is None:
        form = _clauses[len(slots)] = some_case([[[slot]] for slot in slots]).form
    return Fact(form, slots)


def row(slots: Row) -> Fact:
    form = _rows.get(len(slots))
    if form is None:
        form = _rows[len(slots)] = some_case([[slots]]).form
    return Fact(form, slots)


def unless(escapes: list[Slot], fact: Fact) -> Fact:
    """The fact holds, or else one of these is at least 0."""
    if not escapes:
        return fact
    if len(escapes) > 8:
        escapes = escapes + [_NEVER] * (-len(escapes) % 8)
    core, size = fact.form, fact.form.size + len(escapes)
    form = core.widened.get(len(escapes))
    if form is None:
        if core.given:
            others = [f"(>= x{i} 0)" for i in range(core.size, size)]
            form = Form(size, (), any_of([core.given, *others]))
        else:
            form = Form(size, core.shape + tuple([(1,)] * len(escapes)))
        form.core, core.widened[len(escapes)] = core, form
    return Fact(form, fact.slots + escapes)


def require(condition: bool, otherwise: str = "this choice yields no fact") -> None:
    if not condition:
        raise ValueError(otherwise)


def require_distinct(positions: list[int]) -> None:
    require(len(set(positions)) == len(positions) and all(at >= 0 for at in positions))


class Source:
    """What a step can cite. Its facts are of these kinds, and of those that a subclass adds:

    - `whole`: its formula;
    - `basic`: the one of `basics` that has this index.
    """

    def __init__(self, record: Any, formula: Callable[..., str], terms: Terms) -> None:  # noqa: ANN401
        self.record: Final = record
        self.terms: Final = terms
        self._formula: Final = formula
        self._outer = record
        self._outer_formula = formula
        self._escapes: list[Slot] = []
        self._basics: list[Fact] | None = None
        self._whole: Fact | None = None
        self.notes: object = None  # for tactics to keep; nothing trusted reads it

    @property
    def name(self) -> str:
        return self.constraint().id

    def constraint(self) -> Constraint:
        record: Constraint = self._outer
        return record

    def enclose(self, outer: Constraint, formula: Callable[..., str], escape: Slot) -> None:
        """Before any fact is taken: stand for a constraint which implies that `record` holds, or
        else the slot is at least 0."""
        self._outer, self._outer_formula, self._escapes = outer, formula, [escape]

    def fact(self, kind: str, numbers: list[int]) -> Fact:
        if kind == "basic":
            return self.basics()[numbers[0]]
        if kind != "whole":
            return unless(self._escapes, self.consequence(kind, numbers))
        if self._whole is None:
            self._whole = self.stated(self.constraint(), self._outer_formula)
        return self._whole

    def basics(self) -> list[Fact]:
        if self._basics is None:
            self._basics = [unless(self._escapes, fact) for fact in self.state_basics()]
        return self._basics

    def state_basics(self) -> list[Fact]:
        """Facts that need no choice. They need not say all that the constraint does."""
        return []

    def consequence(self, kind: str, numbers: list[int]) -> Fact:
        raise ValueError(f"there is no fact of the kind {kind}")

    def slot(self, operand: str | int) -> Slot:
        return slot_of(operand, self.terms)

    def slots(self, operands: tuple[str | int, ...]) -> list[Slot]:
        return [slot_of(x, self.terms) for x in operands]

    def part(self, positions: list[int]) -> Fact:
        """For a constraint that still holds when positions are taken from it."""
        require_distinct(positions)
        lists = {name: getattr(self.record, name) for name in self.record.PARALLEL}
        kept = {name: tuple([items[i] for i in positions]) for name, items in lists.items()}
        return self.stated(replace(self.record, **kept), self._formula)

    def stated(self, constraint: Constraint, formula: Callable[..., str]) -> Fact:
        formulas = Formulas()
        text = formula(constraint, formulas)
        return Fact(Form(len(formulas.numbers), (), text), self.slots(tuple(formulas.numbers)))


class Choice:
    """How a tactic names a fact."""

    def __init__(self, source: Source, kind: str, numbers: list[int]) -> None:
        self.source: Final = source
        self.kind: Final = kind
        self.numbers: Final = numbers
