"""The fuzzer's strategies, references and reducer."""

import itertools
import time
from collections import Counter

import pytest
from hypothesis import Phase, assume, find, given, settings
from hypothesis import strategies as st
from support import machine, model_of, step, var

from lcgcheck.fuzz import strategies
from lcgcheck.fuzz.campaign.rounds import _siblings
from lcgcheck.fuzz.case import Answer, Case, Coverage, Failing, Twin
from lcgcheck.fuzz.oracles import direct_rules
from lcgcheck.fuzz.oracles.answers import contradiction, own_fault
from lcgcheck.fuzz.oracles.brute_force import best_solution
from lcgcheck.fuzz.oracles.evaluation import is_solution
from lcgcheck.fuzz.shrinking.model_edits import reduce
from lcgcheck.fuzz.strategies.choice import draw_shift
from lcgcheck.fuzz.strategies.configurations import sound_strategies
from lcgcheck.fuzz.transforms import Motion, ends, permuted
from lcgcheck.solver import Options
from lcgcheck.solver.registry import RULES
from lcgcheck.traces import Model, load_instance

TINY = strategies.models() | strategies.machines(3, max_unit=1) | strategies.networks(3)


def assignments(model):
    domains = [
        [v for lo, hi in x.ranges() for v in range(lo, hi + 1)] for x in model.variables.values()
    ]
    for values in itertools.islice(itertools.product(*domains), 3001):
        yield dict(zip(model.variables, values, strict=True))


@given(TINY)
def test_brute_force_agrees_with_trying_every_assignment(model):
    every = list(assignments(model))
    assume(len(every) <= 3000)
    solutions, best = [v for v in every if is_solution(model, v)], best_solution(model)
    assert (best in solutions) if solutions else (best is None)
    if solutions and model.objective:
        choose, name = {"min": min, "max": max}[model.objective.sense], model.objective.var
        assert best[name] == choose(solution[name] for solution in solutions)
        assert best_solution(model, solutions[len(solutions) // 2])[name] == best[name]


@given(TINY, st.integers(-9, 9), st.booleans(), st.integers(0, 9))
def test_a_moved_model_has_the_moved_solutions(model, shift, mirror, seed):
    motion = Motion.of(model, shift, mirror=mirror)
    moved = permuted(motion.apply(model), seed)
    for values in itertools.islice(assignments(model), 0, None, 7):
        image = {name: motion.value(name, value) for name, value in values.items()}
        assert is_solution(moved, image) == is_solution(model, values)
        assert {name: motion.origin(name, value) for name, value in image.items()} == values


@given(
    st.data(),
    st.sets(
        st.sampled_from(["linear", "clause", "disjunctive", "all_different", "cumulative"]),
        min_size=1,
    ),
)
def test_instances_keep_to_what_a_solver_takes(data, constraints):
    model = data.draw(strategies.instances(constraints, 1000))
    assert {constraint.type for constraint in model.constraints.values()} <= constraints
    assert all(abs(end) <= 1000 for x in model.variables.values() for end in ends(x))


def each(model, kind):
    return [constraint for constraint in model.constraints.values() if constraint.type == kind]


ODDITIES = {
    "zero duration": lambda m: any(0 in c.durations for c in each(m, "disjunctive")),
    "zero demand": lambda m: any(0 in c.demands for c in each(m, "cumulative")),
    "demand above capacity": lambda m: any(
        max(c.demands, default=0) > c.capacity for c in each(m, "cumulative")
    ),
    "negative time": lambda m: any(ends(x)[1] < -20 for x in m.variables.values()),
    "largest time": lambda m: any(ends(x)[1] == 10**12 for x in m.variables.values()),
    "hole": lambda m: any(len(x.ranges()) > 1 for x in m.variables.values()),
    "repeated variable": lambda m: any(
        len(c.names()) < sum(isinstance(x, str) for x in c.starts) for c in each(m, "disjunctive")
    ),
    "empty constraint": lambda m: any(not c.names() for c in m.constraints.values()),
    "seven tasks": lambda m: any(len(c.starts) == 7 for c in each(m, "disjunctive")),
}


@pytest.mark.parametrize("has", ODDITIES.values(), ids=ODDITIES)
def test_instances_include_what_breaks_solvers(has):
    anything = strategies.instances(["linear", "disjunctive", "cumulative"])
    assert has(find(anything, has, settings=settings(max_examples=5000, phases=[Phase.generate])))


def test_options_shrink_to_the_defaults():
    assert find(strategies.options(), lambda _: True) == Options()
    assert find(strategies.options(), lambda o: o.minimise == "none") == Options(minimise="none")


def test_every_rule_has_a_direct_statement():
    assert {*direct_rules.ON_BOUNDS, *direct_rules.ON_EDGES} == {*RULES, "edge-finding=edges"}


@pytest.mark.parametrize(
    ("answer", "wrong"),
    [
        (Answer("optimal", 2, 2, {"a": 0, "b": 2}), False),
        (Answer("feasible", 5, 2, {"a": 0, "b": 5}), False),
        (Answer("unknown"), False),
        (Answer("optimal", 3, None, {"a": 0, "b": 3}), True),
        (Answer("feasible", 5, 3, {"a": 0, "b": 5}), True),
        (Answer("feasible", 4, None, {"a": 0, "b": 5}), True),
        (Answer("optimal", 1, 1, {"a": 0, "b": 1}), True),
        (Answer("optimal"), True),
        (Answer("infeasible"), True),
    ],
)
def test_wrong_answers_are_told_from_right_ones(answer, wrong):
    model = model_of(
        var("a", 0, 0),
        var("b"),
        machine("m", {"a": 2, "b": 3}),
        step("objective", sense="min", var="b"),
    )
    fault = own_fault(model, answer) or contradiction(model, answer, best_solution(model))
    assert (fault is not None) == wrong


def test_the_reducer_leaves_only_what_the_failure_needs():
    def attempt(case):
        long_pair = any(
            len(c.starts) > 1 and max(c.durations) > 9 for c in each(case.model, "disjunctive")
        )
        fails = long_pair and case.options.get("minimise") == "none"
        return Failing(cause="", message="", case=case) if fails else None

    start = Case(
        model=load_instance("jobshop:4x3:1"),
        options={"minimise": "none", "seed": 3},
        twin=Twin(shift=5),
    )
    case = reduce(attempt(start), attempt, time.monotonic() + 600).case
    assert (case.options, case.twin, len(list(case.model))) == ({"minimise": "none"}, Twin(), 3)
    assert sorted(each(case.model, "disjunctive")[0].durations) == [0, 10]


@given(st.data())
def test_a_model_with_no_variable_can_be_shifted(data):
    assert abs(draw_shift(data.draw, Model([]), 1000)) <= 1000


@given(strategies.options(model_of(var("x", 0, 10**9))))
def test_a_wide_model_keeps_its_edges(options):
    assert options.edges


def test_other_strategies_get_the_edges_that_they_need():
    case = Case(model=model_of(var("x", 0, 9)), options={"edges": False})
    coverage = Coverage(explanations=Counter(["edge-finding=window"]))
    siblings = _siblings(case, coverage, sound_strategies())
    assert {Options(**x.options).explain["edge-finding"] for x in siblings} == {"naive", "edges"}
