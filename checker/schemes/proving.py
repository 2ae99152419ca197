"""Put every instance of a scheme to z3, the smallest first."""

import enum
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Final, Literal

from msgspec.structs import replace

from ...models.schemes.scheme import Definition, Stated, mentions, term_of
from ...models.schemes.symbols import Condition, symbol
from ...traces.records import AllDifferent, Constraint, Cumulative, Disjunctive
from ..constraints import formula
from ..constraints.formulas import Formulas, all_of, any_of, sum_of
from ..constraints.smt_text import text_of
from ..kernel.smt import Smt
from ..tactics.found import values_found
from .products import NamedProducts, SmallFactors, energy_laws, products_in

Values = dict[str, int]
_BRIEF_SECONDS: Final = 1.0
Answer = enum.Enum("Answer", "UNSAT SAT UNKNOWN")


@dataclass(frozen=True)
class Refutation:
    """Values for which the reason does not give the conclusion, or is itself not true."""

    stated: Stated
    values: Values


@dataclass
class Proof:
    """`applies` says that the premises can hold in some instance, without which it is empty.

    It is true only if it is proved and not empty.
    """

    verdict: Literal["proved", "refuted", "incomplete"] = "proved"
    instances: int = 0
    tasks: int = 0  # in the last instance that was looked at
    applies: bool = False
    small: list[str] = field(default_factory=list)  # what was kept small, in words
    small_from: int = 0  # and from how many tasks on
    obstacle: str = ""  # why it is incomplete
    refutation: Refutation | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.verdict == "proved" and self.applies


def prove(definition: Definition, most_tasks: int, timeout: float) -> Proof:
    proof, smt = Proof(), Smt()
    for stated in _instances(definition, most_tasks):
        instance = _Instance(definition, stated, smt, timeout)
        proof.instances, proof.tasks = proof.instances + 1, len(stated.tasks)
        small = SmallFactors(instance.products)
        if not small.kinds:
            instance.decide(proof)
        elif not _Instance(
            definition, stated, smt, timeout / 4, NamedProducts(instance.products)
        ).holds():
            whole, instance = instance, _Instance(definition, stated, smt, timeout, small)
            instance.decide(proof)
            if proof.verdict == "proved" and not whole.is_decided_briefly(proof):
                proof.small = list(dict.fromkeys([*proof.small, *small.kinds]))
                proof.small_from = proof.small_from or proof.tasks
        if proof.verdict != "proved":
            break
        proof.applies = proof.applies or instance.applies()
    if proof.verdict == "proved" and proof.small and not proof.applies:
        proof.verdict, proof.obstacle = "incomplete", "it never applies to values that are so small"
    return proof


def _instances(definition: Definition, most_tasks: int) -> Iterator[Stated]:
    least = definition.stated(())
    for spare in range(most_tasks - len(least.tasks) + 1):
        for extra in product(range(spare + 1), repeat=len(least.sets)):
            if sum(extra) == spare:
                stated = definition.stated(extra)
                if len(stated.sets) != len(least.sets):
                    raise ValueError("a scheme must make the same sets, whatever their sizes")
                yield stated


def constraint_of(kind: str, names: list[str]) -> Constraint:
    """With a variable for each size."""
    starts, durations = tuple(names), tuple(f"{name}.p" for name in names)
    if kind == "cumulative":
        return Cumulative(
            "r", starts, durations, tuple(f"{x}.demand" for x in names), "the capacity"
        )
    return (
        Disjunctive("m", starts, durations) if kind == "disjunctive" else AllDifferent("c", starts)
    )


class _Instance:
    def __init__(
        self,
        definition: Definition,
        stated: Stated,
        smt: Smt,
        timeout: float,
        small: SmallFactors | None = None,
    ) -> None:
        self.timeout = timeout
        self._smt = smt
        self._small = small
        concluded = [] if stated.conclusion is None else [stated.conclusion]
        self.products = products_in([*stated.given, *stated.reason, *concluded])
        self._stated = stated
        self._formulas = Formulas()
        names = [task.name for task in stated.tasks]
        sane: list[Condition] = [symbol("the capacity") >= 0]
        for j in stated.tasks:
            sane += [j.est <= j.lst, j.p >= definition.least_duration, j.demand >= 0]
        self._given = self._terms(
            [*sane, *(c for c in stated.given if not mentions(c.node, names))]
        )
        self._true = [c for c in stated.given if mentions(c.node, names)]
        self._true += [c for j in stated.tasks for c in j.within(j.est, j.lst)]
        self._reason = self._terms(stated.reason)
        self._record = constraint_of(definition.constraint, names)
        self._constraint = formula(self._record, self._formulas)
        self._denied = self._terms([~literal for literal in concluded])
        for name in stated.integers:
            self._formulas.operand(name)
        is_resource = definition.constraint == "cumulative"
        self._laws = self._terms(energy_laws(stated, self.products) if is_resource else [])
        self._terms([*self._true, *stated.reason])
        self._given += [] if small is None else self._terms(small.limits())

    def _is_entailed_by_energy(self) -> bool:
        """Its laws alone are far easier for z3 than the whole constraint."""
        by_energy = [*self._given, *self._reason, *self._laws, *self._denied]
        return bool(self._laws) and self.ask(by_energy)[0] is Answer.UNSAT

    def holds(self) -> bool:
        return self._is_entailed_by_energy() and self.ask(self.untrue())[0] is Answer.UNSAT

    def decide(self, proof: Proof) -> None:
        entailed = self._is_entailed_by_energy()
        for terms in [self.untrue()] if entailed else [self.unentailed(), self.untrue()]:
            started = time.monotonic()
            answer, values = self.ask(terms)
            if answer is Answer.UNKNOWN:
                proof.verdict, proof.obstacle = "incomplete", self._obstacle(started)
            elif answer is Answer.SAT:
                proof.verdict = "refuted"
                proof.refutation = Refutation(self._stated, self.smallest(terms, values))
            if answer is not Answer.UNSAT:
                return

    def is_decided_briefly(self, proof: Proof) -> bool:
        """A fault may show only on larger values, and z3 may even prove that there is none."""
        self.timeout, attempt = min(self.timeout, _BRIEF_SECONDS), Proof()
        self.decide(attempt)
        if attempt.refutation is not None:
            proof.verdict, proof.refutation = "refuted", attempt.refutation
        return attempt.verdict != "incomplete"

    def _obstacle(self, started: float) -> str:
        if self._small is None and self.products:
            return (
                "the scheme multiplies two unknowns of which neither is a demand, the capacity "
                "or a duration, and z3 has no sure method for that"
            )
        if time.monotonic() - started >= self.timeout:
            return f"it ran out of time after {self.timeout:g} s, which --query-timeout raises"
        return "it stopped with no answer before its time was up"

    def _terms(self, conditions: list[Condition]) -> list[str]:
        nodes = [
            c.node if self._small is None else self._small.expanded(c.node) for c in conditions
        ]
        return [text_of(node, self._formulas, {}) for node in nodes]

    def unentailed(self) -> list[str]:
        """Rule 1 is broken. The tasks' own windows are not assumed: only the reason is."""
        return [*self._given, *self._reason, self._constraint, *self._laws, *self._denied]

    def untrue(self) -> list[str]:
        """Rule 2 is broken: some literal does not follow from what is true on its own term."""
        cases = [
            all_of(self._terms([~lit, *(c for c in self._true if term_of(c) == term_of(lit))]))
            for lit in self._stated.reason
        ]
        return [*self._given, any_of(cases)]

    def applies(self) -> bool:
        """A pruning's reason must also leave a schedule, or it would really be a conflict."""
        asked = [[*self._given, *self._terms(self._true)]]
        asked += [[*self._given, *self._reason, self._constraint]] if self._denied else []
        return all(self.ask(terms)[0] is Answer.SAT for terms in asked)

    def ask(self, terms: list[str], seconds: float | None = None) -> tuple[Answer, Values]:
        deadline = time.monotonic() + (seconds or self.timeout)
        if self._smt.refutes(terms, len(self._formulas.numbers), deadline):
            return Answer.UNSAT, {}
        values = values_found(self._smt.model, self._formulas)
        return (Answer.UNKNOWN, {}) if values is None else (Answer.SAT, values)

    def _schedulable(self) -> list[str]:
        tasks = {f"{j.name}.in some schedule": j for j in self._stated.tasks}
        inside = [(j.est <= symbol(x)) & (symbol(x) <= j.lst) for x, j in tasks.items()]
        key = "vars" if isinstance(self._record, AllDifferent) else "starts"
        elsewhere = replace(self._record, **{key: tuple(tasks)})
        return [*self._terms(inside), formula(elsewhere, self._formulas)]

    def smallest(self, terms: list[str], values: Values) -> Values:
        """The least sum of sizes; if that can be, of windows from 0 on that allow a schedule."""
        tasks = self._stated.tasks
        for wish in (
            self._schedulable(),
            self._terms([j.est >= 0 for j in tasks]),
            self._terms([j.demand >= 1 for j in tasks]),
        ):
            answer, better = self.ask([*terms, *wish], 1.0)
            if answer is Answer.SAT:
                terms, values = [*terms, *wish], better
        total = sum_of(f"(abs {self._formulas.operand(name)})" for name in values)
        low = 0
        while low < (size := sum(map(abs, values.values()))):
            middle = (low + size) // 2
            answer, better = self.ask([*terms, f"(<= {total} {middle})"], 1.0)
            low, values = (low, better) if answer is Answer.SAT else (middle + 1, values)
        return values
