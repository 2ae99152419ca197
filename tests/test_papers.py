"""The papers' worked examples, with their numbers, and their formulas on small machines."""

import io

import pytest
from support import con, decode, machine, model_of, traced, var

from lcgcheck.checker import check_trace
from lcgcheck.solver import Options
from lcgcheck.solver.alone import rule_fixpoint
from lcgcheck.solver.disjunctive.tasks import Task
from lcgcheck.solver.disjunctive.timeline import Timeline

RULE = "detectable-precedences"


def one_machine(*tasks):
    """From triples of est, p and lct."""
    named = {f"s{number}": task for number, task in enumerate(tasks, 1)}
    windows = [var(name, est, lct - p) for name, (est, p, lct) in named.items()]
    return model_of(*windows, machine("m", {name: p for name, (_, p, _) in named.items()}))


EXAMPLE_1 = one_machine((0, 2, 4), (0, 4, 14))
EXAMPLE_4 = one_machine((0, 2, 6), (3, 5, 10), (7, 5, 15), (4, 2, 20))


def steps_alone(model, rule, strategy, given=None, **options):
    """Each conclusion of a rule, weakened ones too, with its first reason."""
    chunks = []
    chosen = Options(rules=[], explain={rule: strategy}, **options)
    rule_fixpoint(model, model.constraints["m"], chosen, given, chunks.append)
    steps = [step for step in decode(b"".join(chunks)) if step.get("rule") == rule]
    return {step.get("lit"): set(step["reason"]) for step in reversed(steps)}


def first_reason(model, strategy, lit):
    return steps_alone(model, RULE, strategy)[lit]


def test_example_1():
    assert first_reason(EXAMPLE_1, "previously-scheduled", "s2>=2") == {"s1>=0", "s1<=2", "s2>=0"}


@pytest.mark.parametrize(
    ("tasks", "ends", "cluster"),
    [([(1, 5), (5, 2), (5, 3)], [6, 8, 11], 1), ([(0, 2), (5, 3)], [2, 8], 5)],
)
def test_the_timelines_of_examples_2_3_and_8(tasks, ends, cluster):
    made = [Task(number, 0, p, False) for number, (_, p) in enumerate(tasks)]
    for task, (est, _) in zip(made, tasks, strict=True):
        task.est = est
    timeline = Timeline(len(made))
    timeline.reset(made)
    assert [timeline.schedule(task) or timeline.ect for task in made] == ends
    assert timeline.est == cluster


def test_example_4():
    bounds, _ = rule_fixpoint(EXAMPLE_4, EXAMPLE_4.constraints["m"], Options(rules=[RULE]))
    assert [lb for lb, _ in bounds.values()] == [0, 3, 8, 8]


@pytest.mark.parametrize(
    ("strategy", "lit", "reason"),
    [
        ("naive", "s3>=8", "s1>=0 s1<=4 s2>=3 s2<=5 s3>=7 s3<=10 s4>=4 s4<=18"),
        ("previously-scheduled", "s3>=8", "s3>=7 s1>=0 s1<=4 s2>=3 s2<=5"),
        ("previously-scheduled", "s4>=8", "s4>=4 s1>=0 s1<=4 s2>=3 s2<=5"),
        ("last-cluster", "s3>=8", "s2>=3 s2<=5 s3>=1"),
        ("last-cluster", "s4>=8", "s2>=3 s2<=5 s4>=4"),
    ],
)
def test_examples_6_7_and_10(strategy, lit, reason):
    assert first_reason(EXAMPLE_4, strategy, lit) == set(reason.split())


def test_example_5_is_refused_unless_the_domains_are_assumed():
    assert first_reason(EXAMPLE_1, "lifted-window", "s2>=2") == {"s1>=-3", "s1<=2", "s2>=-1"}
    _, trace = traced(EXAMPLE_1, rules=[], explain={RULE: "lifted-window"})
    assert check_trace(io.BytesIO(trace)).failures[0].rule == RULE
    assert check_trace(io.BytesIO(trace), assume_root=True).verdict == "valid"


def test_vilims_window_for_example_5_moves_with_the_conclusion():
    steps = steps_alone(EXAMPLE_1, RULE, "window")
    assert steps["s2>=2"] == {"s1>=0", "s1<=2", "s2>=-1"}
    assert steps["s2>=1"] == {"s1>=-1", "s1<=2", "s2>=-1"}


OVERLOADED = one_machine((10, 6, 18), (10, 6, 18))  # the slack is 3
LAST = one_machine((4, 4, 30), (5, 3, 13), (5, 3, 13), (13, 5, 18))
CUT_OFF = one_machine((4, 4, 30), (5, 3, 13), (5, 3, 13), (13, 5, 18), (-9, 1, 18))
NOT_FIRST = one_machine((0, 3, 30), (1, 3, 9), (2, 4, 9), (0, 1, 30))
NOT_LAST = one_machine((0, 3, 30), (21, 3, 29), (21, 4, 28))
WIDE = one_machine((0, 2, 99), (1, 3, 99), (0, 4, 99))
NOT = "not-first-not-last"


@pytest.mark.parametrize(
    ("model", "choice", "lit", "reason"),
    [
        (OVERLOADED, "overload=window", None, "s1>=9 s1<=14 s2>=9 s2<=14"),
        (LAST, "edge-finding=window", "s1>=18", "s1>=4 s2>=4 s2<=15 s3>=4 s3<=15 s4>=13 s4<=13"),
        (LAST, "edge-finding=window", "s1>=12", "s1>=4 s2>=4 s2<=15 s3>=4 s3<=15 s4>=7 s4<=13"),
        (LAST, "edge-finding=window", "s1>=5", "s1>=4 s2>=4 s2<=15 s3>=4 s3<=15 s4>=4 s4<=13"),
        (LAST, "edge-finding=edges", "s1-s2>=-3", "s1>=4 s2>=4 s2<=15 s3>=4 s3<=15 s4>=4 s4<=13"),
        (
            CUT_OFF,
            "edge-finding=edges",
            "s1-s5>=-3",
            "s1>=4 s2>=4 s2<=15 s3>=4 s3<=15 s4>=4 s4<=13 s5<=17",
        ),
        (NOT_FIRST, f"{NOT}=window", "s1>=1", "s1>=0 s2>=-2 s2<=6 s3>=-3 s3<=5"),
        (NOT_FIRST, f"{NOT}=subset", "s1>=4", "s1>=0 s2>=1 s2<=6 s3>=0 s3<=5"),
        (NOT_LAST, f"{NOT}=window", "s1<=23", "s1<=27 s2>=21 s2<=26 s3>=21 s3<=26"),
    ],
)
def test_the_formulas_on_bounds(model, choice, lit, reason):
    given = set() if choice.endswith("edges") else None
    assert steps_alone(model, *choice.split("="), given)[lit] == set(reason.split())


@pytest.mark.parametrize(("limit", "reason"), [(3, "s1>=0"), (2, "s1>=1")])
def test_a_set_above_the_subset_limit_moves_a_task_in_smaller_steps(limit, reason):
    assert reason in steps_alone(NOT_FIRST, NOT, "subset", subset_limit=limit)["s1>=4"]


def test_tempos_equations_16_and_17():
    chain = steps_alone(WIDE, "transitivity", "edges", [("s1", "s2"), ("s2", "s3")])
    assert chain == {"s1-s3<=-2": {"s1-s2<=-2", "s2-s3<=-3"}}
    fork = steps_alone(WIDE, "precedence-bounds", "edges", [("s1", "s3"), ("s2", "s3")])
    assert fork["s3>=5"] == {"s1-s3<=-2", "s2-s3<=-3", "s1>=0", "s2>=0"}


@pytest.mark.parametrize(("least", "woken"), [(1, set()), (8, {"a", "b"}), (11, {"a", "b", "c"})])
def test_tempos_figure_1_wakes_only_the_clauses_on_falsified_bounds(least, woken):
    clauses = [
        con(y, "clause", lits=[f"x<={k}", f"y{y}>=1"]) for y, k in [("a", 2), ("b", 5), ("c", 10)]
    ]
    start = con("start", "clause", lits=[f"x>={least}"])
    _, trace = traced(model_of(*map(var, ["x", "ya", "yb", "yc"]), *clauses, start))
    records = decode(trace)
    kinds = [record["t"] for record in records]
    root = records[: kinds.index("decide" if "decide" in kinds else "solution")]
    assert {record["by"][0] for record in root if record["t"] == "prop"} == {"start", *woken}
