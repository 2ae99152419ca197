"""The finer points of the format, and the checker's options."""

import io
import json

import pytest
from support import (
    CASES,
    END,
    HEADER,
    check,
    con,
    encode,
    explained,
    failures,
    lemma,
    linear,
    machine,
    model_of,
    step,
    traced,
    var,
)

from lcgcheck.checker import check_trace
from lcgcheck.traces import load_instance

MINIMISE_X = [var("x", 0, 10), var("y", 0, 10), step("objective", sense="min", var="x")]


def decide(lit):
    return step("decide", lit=lit)


def test_an_objective_bound_helps_an_entry_that_comes_after_it():
    verdict = check(
        *MINIMISE_X,
        con("c", "clause", lits=["x==9", "y<=0"]),
        step("solution", values={"x": 10, "y": 0}),
        decide("x>=9"),
        decide("y>=1"),
        step("assign", lit="x<=9"),
        explained("explain", "x==9", "y>=1", "c"),
    )
    assert failures(verdict) == [(10, "reason")]


def test_a_later_solution_does_not_move_the_entry_that_is_explained():
    verdict = check(
        *MINIMISE_X,
        con("c", "clause", lits=["x<=7", "y<=0"]),
        decide("y>=1"),
        step("assign", lit="x<=7"),
        step("solution", values={"x": 5, "y": 1}),
        explained("explain", "x<=7", "y>=1", "c"),
    )
    assert verdict.verdict == "valid"


def test_a_reason_cannot_rest_on_a_solution_that_came_after_the_entry():
    model = [*MINIMISE_X, con("c", "clause", lits=["x>=5", "y<=3"]), decide("x>=0")]
    solution, entry = step("solution", values={"x": 5, "y": 0}), step("assign", lit="y<=3")
    explanation = explained("explain", "y<=3", "x<=4", "c")
    assert failures(check(*model, solution, entry, explanation)) == []
    assert failures(check(*model, entry, solution, explanation)) == [(9, "reason")]


def test_a_second_solution_changes_nothing_about_an_earlier_moment():
    verdict = check(
        *MINIMISE_X,
        con("c", "clause", lits=["x<=6", "y<=0"]),
        decide("y>=1"),
        step("assign", lit="x!=7"),
        step("solution", values={"x": 8, "y": 0}),
        step("solution", values={"x": 5, "y": 0}),
        explained("explain", "x<=6", "y>=1", "c"),
    )
    assert verdict.verdict == "valid"


def test_one_false_decision_is_one_failure():
    verdict = check(var("x", 0, 10), decide("x>=11"), decide("x<=20"), step("assign", lit="x<=9"))
    assert failures(verdict) == [(3, "reason")]


def test_every_decision_on_an_empty_domain_is_false():
    assert failures(check(var("x", 1, 0), decide("x>=0"))) == [(3, "reason")]


def test_a_boolean_is_0_or_1_but_a_range_is_not_assumed():
    step = lemma("b==1", "b!=0")
    assert check({"t": "var", "name": "b", "bool": True}, step).verdict == "valid"
    assert failures(check(var("b", 0, 1), step)) == [(3, "explanation")]
    assert check(var("b", 0, 1), step, assume_root=True).verdict == "valid"


def test_assume_root_takes_root_propagations_but_no_later_ones():
    model = [
        var("x"),
        var("y"),
        con("c", "clause", lits=["x>=5"]),
        linear("d", {"x": 1, "y": -1}, "<=", 0),
    ]
    steps = [explained("prop", "x>=5", "", "c"), lemma("y>=5", "", "d")]
    assert check(*model, *steps, assume_root=True).verdict == "valid"
    later = check(*model, decide("y<=9"), *steps, assume_root=True)
    assert failures(later) == [(8, "explanation")]


def test_first_stops_at_the_first_failure():
    every = check_trace(CASES / "two-faults.bad.jsonl")
    assert len(every.failures) == 2
    assert failures(check_trace(CASES / "two-faults.bad.jsonl", first=True)) == failures(every)[:1]


def test_a_refuted_step_outweighs_a_missing_end():
    trace = encode(HEADER, var("x"), lemma("x>=1", "")) + b'{"t":"lem'
    assert check_trace(io.BytesIO(trace)).verdict == "invalid"


def test_a_trace_that_is_cut_anywhere_is_never_valid():
    whole = (CASES / "whole-proof.good.jsonl").read_bytes().rstrip()
    start = whole.index(b"\n") + 1
    verdicts = {
        check_trace(io.BytesIO(whole[:size])).verdict for size in range(start, len(whole), 7)
    }
    assert verdicts == {"incomplete"}


def test_names_that_z3_would_read_as_its_own_are_only_names():
    names = ["true", "and", "Int", "x0", "a[1,2].b", "ite"]
    chain = machine("assert", dict.fromkeys(names, 1))
    verdict = check(
        *map(var, names),
        chain,
        lemma("true>=1", "true>=0 and==0", "assert"),
        lemma("x0>=1", "Int==0", "assert"),
    )
    assert failures(verdict) == [(10, "explanation")]
    assert set(verdict.failures[0].witness) == set(names)


SHOP = "jobshop:3x3:1"


def against_shop(trace):
    return check_trace(io.BytesIO(trace), model=load_instance(SHOP))


@pytest.mark.parametrize(("slack", "verdict"), [(0, "valid"), (-1, "invalid")])
def test_the_objective_may_be_capped_only_beside_a_solution(slack, verdict):
    optimum = traced(load_instance(SHOP))[0].objective
    _, trace = traced(load_instance(SHOP), upper_bound=optimum + slack)
    assert check_trace(io.BytesIO(trace)).verdict == "valid"
    checked = against_shop(trace)
    assert (checked.verdict, [f.kind for f in checked.failures]) == (verdict, ["model"] * -slack)


GIVEN = [
    var("a"),
    var("b"),
    machine("m", {"a": 2, "b": 3}),
    step("objective", sense="min", var="b"),
]


@pytest.mark.parametrize(
    ("index", "other", "same"),
    [
        (0, var("a", -5, 30), True),
        (0, var("a", 1, 20), False),
        (0, {"t": "var", "name": "a", "values": [0, 20]}, False),
        (1, var("b", 1, 20), False),
        (2, machine("other", {"b": 3, "a": 2}), True),
        (2, machine("m", {"a": 3, "b": 2}), False),
        (2, machine("m", {"a": 2, "b": 3}, strict=True), False),
        (2, var("c"), False),
        (3, step("objective", sense="max", var="b"), False),
        (4, con("extra", "clause", lits=["a>=1"]), False),
    ],
)
def test_the_model_must_be_the_given_one(index, other, same):
    verdict = check(*GIVEN[:index], other, *GIVEN[index + 1 :], model=model_of(*GIVEN))
    assert [failure.kind for failure in verdict.failures] == ([] if same else ["model"])


def test_wider_domains_cannot_smuggle_in_a_solution():
    records = [var("a"), var("b", -9, 20), *GIVEN[2:], step("solution", values={"a": 0, "b": -9})]
    assert failures(check(*records, model=model_of(*GIVEN))) == [(6, "model")]


def test_the_verdict_as_json():
    verdict = check(var("x"), lemma("x>=1", "x>=0") | {"rule": "r"}, end=END)
    assert json.loads(json.dumps(verdict.to_json())) == {
        "verdict": "invalid",
        "claim": {"status": "unknown"},
        "counts": {"explanations": 1, "nogoods": 0, "solutions": 0},
        "failures": [
            {
                "line": 3,
                "kind": "explanation",
                "message": "the reason does not imply x>=1",
                "rule": "r",
                "lit": "x>=1",
                "reason": ["x>=0"],
                "by": [],
                "witness": {"x": 0},
                "within_domains": True,
            }
        ],
        "failure_count": 1,
        "undecided": [],
        "unfinished": None,
        "assumption": None,
        "rules": {"r": {"checked": 1, "failed": 1, "undecided": 0}},
    }
