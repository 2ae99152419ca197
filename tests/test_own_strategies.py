"""Strategies for time-tabling and all-different, and schemes that serve as strategies."""

import io
from random import Random

import pytest
from support import traced

from lcgcheck.checker import check_rule, check_trace, scheme
from lcgcheck.checker.schemes.errata import ERRATA
from lcgcheck.checker.schemes.papers import SOUND
from lcgcheck.checker.schemes.products import energy_law
from lcgcheck.checker.schemes.proving import constraint_of
from lcgcheck.fuzz.oracles.evaluation import satisfies
from lcgcheck.fuzz.oracles.formulas import evaluated
from lcgcheck.models.schemes.symbols import symbol
from lcgcheck.solver import strategy
from lcgcheck.solver.registry import every_rule
from lcgcheck.traces import InputError, load_instance

INSTANCES = {"time-table": "project:14:5", "all-different": "golomb:6"}


@pytest.fixture(autouse=True)
def forgetting():
    yield
    for rule in every_rule().values():
        rule.strategies.pop("own", None)


def checked(rule):
    model = load_instance(INSTANCES.get(rule, "jobshop:6x5:2"))
    result, trace = traced(model, explain={rule: "own"}, rules=[])
    verdict = check_trace(io.BytesIO(trace), diagnose=False)
    assert verdict.rules[rule].checked > 0
    return result, verdict


@pytest.mark.parametrize("slip", [0, 1])
def test_a_function_explains_time_tabling(slip):
    @strategy("time-table", "own")
    def by_last_point(stretch):
        point, i = stretch.start, stretch.task
        if i is not None:
            point = min(stretch.end, i.ect) - 1
            stretch.push_to(point + 1)
            stretch.starts_from(i, point + 1 - i.p - slip)
        for j in stretch.omega:
            stretch.starts_within(j, point + 1 - j.p, point)

    assert bool(checked("time-table")[1]) == (slip == 0)


@pytest.mark.parametrize("holes", [True, False])
def test_a_function_explains_hall_sets(holes):
    @strategy("all-different", "own")
    def by_domains(hall):
        for x in hall.variables:
            hall.reason(x >= x.lb, x <= x.ub)
            hall.reason(x != v for v in range(x.lb, x.ub) if holes and v not in hall.values)

    assert bool(checked("all-different")[1]) == holes


@pytest.mark.parametrize(
    "name",
    [
        "overload=window",
        "detectable-precedences=naive",
        "detectable-precedences=previously-scheduled",
        "detectable-precedences=last-cluster",
        "detectable-precedences=window",
        "edge-finding=window",
        "not-first-not-last=naive",
        "precedence-bounds=edges",
        "time-table=big-step",
        "all-different=graph",
    ],
)
def test_a_proved_scheme_runs_with_a_valid_trace(name):
    rule = name.partition("=")[0]
    for definition in SOUND[name]:
        strategy(rule, "own")(definition)
    result, verdict = checked(rule)
    assert (result.status, verdict.verdict) == ("optimal", "valid")


def test_a_refuted_scheme_runs_into_the_checker():
    strategy("detectable-precedences", "own")(ERRATA["detectable-precedences=lifted-window"])
    assert checked("detectable-precedences")[1].verdict == "invalid"


def test_a_scheme_of_another_rule_is_an_error_and_not_a_reason():
    strategy("edge-finding", "own")(SOUND["detectable-precedences=last-cluster"][0])
    with pytest.raises(InputError, match=r"papers.py, line \d+: the scheme"):
        checked("edge-finding")


def energy(slip):
    @scheme(constraint="cumulative")
    def energetic(s):
        i, omega, a, b, room = s.task("i"), s.tasks("j"), *map(s.integer, ("a", "b", "room"))
        inside = [s.max(0, s.min(j.p, b - a, j.ect - a, b - j.lst)) for j in omega]
        used = sum(j.demand * x for j, x in zip(omega, inside, strict=True))
        s.given(a < b, room >= 0, s.min(i.p, b - a, i.ect - a) > room, (x > 0 for x in inside))
        s.given(used + i.demand * (room + 1) > s.capacity * (b - a))
        s.reason(j.within(a + x - j.p, b - x) for j, x in zip(omega, inside, strict=True))
        s.reason(i.start >= a + room + 1 - i.p - slip)
        s.conclude(i.start >= b - room)

    return energetic


def test_a_scheme_that_multiplies_demand_by_duration_is_decided():
    proved, refuted = check_rule(energy(0), tasks=4), check_rule(energy(1))
    assert (bool(proved), proved.kept_small) == (True, ())
    assert (refuted.verdict, refuted.failure.kind) == ("refuted", "explanation")
    assert len(refuted.counterexample["tasks"]) == 2


def test_giving_up_says_why():
    @scheme
    def cubes(s):
        x, y, z = map(s.integer, "xyz")
        s.task("i")
        s.given(x > 0, y > 0, x * x * x + y * y * y == z * z * z)
        s.conflict()

    said = check_rule(cubes, query_timeout=0.5)
    assert (said.verdict, bool(said)) == ("incomplete", False)
    assert "multiplies two unknowns" in said.message


def test_a_built_in_scheme_is_checked_by_name():
    assert check_rule("overload=window", tasks=3)
    assert check_rule("lifted-window").counterexample["files"] == []


def test_a_fault_that_needs_a_large_capacity_is_found():
    @scheme(constraint="cumulative")
    def overload(s):
        i = s.task("i")
        s.given(i.demand * i.p > s.min(s.capacity, 4) * i.p)
        s.conflict()

    assert check_rule(overload).counterexample["integers"]["capacity"] == 5


def test_what_was_kept_small_is_said():
    @scheme(constraint="cumulative")
    def no_two_cubes(s):
        i, j = s.task("i"), s.task("j")
        cube = [x * x * x for x in (i.demand, j.demand, s.capacity)]
        too_high = i.demand > s.capacity
        s.given(j.demand > 0, i.demand > 0, too_high | (cube[0] + cube[1] == cube[2]))
        s.conflict()

    said = check_rule(no_two_cubes, query_timeout=4)
    assert (said.verdict, said.kept_small, bool(said)) == (
        "proved",
        ("demands and the capacity",),
        False,
    )
    assert "demands and the capacity were kept from 0 to 4" in said.message


def test_the_law_of_energy_follows_from_the_constraint():
    @scheme(constraint="cumulative", least_duration=0)
    def anything(s):
        s.tasks("j", least=2)
        s.conflict()

    stated = anything.stated(())
    law = energy_law(stated, symbol("a"), symbol("b")).node
    record, random, tried = constraint_of("cumulative", ["j1", "j2"]), Random(0), 0
    for _ in range(3000):
        values = {name: random.randint(0, 4) for name in (*record.names(), "a", "b")}
        if satisfies(record, values):
            assert evaluated(law, values)
            tried += 1
    assert tried > 500
