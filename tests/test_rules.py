"""The rules for a machine: their fixpoints, their explanations, and their cost to the checker."""

import io

import pytest
from hypothesis import assume, given, settings
from support import decode, linear, machine, model_of, step, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.oracles.fixpoints import compare_fixpoints, trace_alone
from lcgcheck.fuzz.strategies.configurations import sound_strategies
from lcgcheck.solver import Options, solve
from lcgcheck.solver.disjunctive.order import Order
from lcgcheck.solver.registry import RULES
from lcgcheck.traces import load_instance

SOUND = [
    (rule, name) for rule, names in sound_strategies().items() for name in names if rule in RULES
]
EVERY_RULE = Options(rules=list(RULES))
VARIANTS = Options(rules=[], explain={"edge-finding": "edges", "not-first-not-last": "subset"})


@pytest.mark.parametrize(("options", "count"), [(EVERY_RULE, 6), (VARIANTS, 2)])
@given(strategies.machines(linear=False))
def test_each_rule_reaches_the_fixpoint_of_its_definition(options, count, model):
    assume(len(model.constraints["m"].names()) == len(model.constraints["m"].starts))
    assert compare_fixpoints(model, options) == count


def test_edge_finding_orders_a_task_against_all_of_the_set():
    windows = {"a": (11, 13), "b": (10, 15), "c": (0, 12), "d": (10, 15)}
    tasks = machine("m", {"a": 1, "b": 2, "c": 3, "d": 2})
    model = model_of(*(var(name, *window) for name, window in windows.items()), tasks)
    assert compare_fixpoints(model, VARIANTS) == 2


@pytest.mark.parametrize("options", [EVERY_RULE, VARIANTS])
@settings(max_examples=settings().max_examples // 2)
@given(strategies.machines(linear=False))
def test_each_pruning_is_explained_however_far_it_is_weakened(options, model):
    trace = trace_alone(model, options)
    assert not trace or check_trace(io.BytesIO(trace)).verdict == "valid"


@pytest.mark.parametrize(("rule", "strategy"), SOUND)
def test_each_strategy_fires_in_a_valid_search(rule, strategy):
    model = load_instance("jobshop:7x3:2")
    result, trace = traced(model, rules=[], explain={rule: strategy}, conflict_limit=25)
    verdict = check_trace(io.BytesIO(trace), model=model)
    assert (verdict.verdict, result.status in ("feasible", "optimal")) == ("valid", True)
    assert set(verdict.rules) & set(RULES) == {rule}


@pytest.mark.parametrize("rule", ["detectable-precedences", "edge-finding", "not-first-not-last"])
def test_a_rule_moves_both_bounds(rule):
    _, trace = traced(load_instance("jobshop:7x3:2"), rules=[rule], conflict_limit=25)
    lits = [record["lit"] for record in decode(trace) if record.get("rule") == rule]
    assert {">=" in lit for lit in lits} == {True, False}


def test_precedence_bounds_do_not_creep_round_a_cycle_of_time_lags():
    tasks = {"a": 4, "b": 4, "c": 1}
    lags = [linear(f"{x}{y}", {x: 1, y: -1}, "<=", most) for x in "ab" for y, most in [("c", -4)]]
    lags += [linear(f"c{x}", {"c": 1, x: -1}, "<=", 7) for x in "ab"]
    records = [*(var(x, 0, 10**12) for x in tasks), machine("m", tasks), *lags]
    model = model_of(*records, step("objective", sense="min", var="c"))
    result = solve(model, Options(rules=["precedence-bounds"], time_limit=60))
    assert (result.status, result.stats.propagations < 10_000) == ("infeasible", True)


def test_an_order_that_has_changed_throughout_is_still_sorted():
    order = Order(300)
    for number in range(300):
        order.times[number] = -(number // 2)
    order.sort()
    assert list(order.numbers) == sorted(range(300), key=lambda n: (-(n // 2), n))
