"""Repairs, harm, and what --extract and --audit say."""

import io
import json
from pathlib import Path

import pytest
import z3
from support import (
    CASES,
    HEADER,
    as_record,
    check,
    con,
    encode,
    explained,
    lemma,
    linear,
    machine,
    run,
    step,
    traced,
    var,
)

from lcgcheck.checker import check_trace
from lcgcheck.traces import TraceReader, load_instance
from lcgcheck.traces.literals import parse_literal

EXPECTED = json.loads((CASES / "expected.json").read_text())
INVALID = [name for name, answer in EXPECTED.items() if answer["verdict"] == "invalid"]
PAIR = [var("a"), var("b"), machine("m", {"a": 3, "b": 2})]


def prop(lit, reason, *by):
    return explained("prop", lit, reason, *by)


def learn(name, nogood):
    return step("learn", id=name, nogood=nogood.split())


def test_the_lifted_window_gets_its_bound_back():
    ran = run("check-trace", CASES / "lifted-window.bad.jsonl", "--json")
    (failure,) = json.loads(ran.stdout)["failures"]
    assert failure["repair"]["lit"] == "s2>=2"
    assert failure["repair"]["reason"] == ["s1>=0", "s1<=2", "s2>=-1"]
    assert failure["within_domains"] is False


def test_a_lemma_lifted_one_step_too_far_is_repaired_by_one_step():
    model = TraceReader(CASES / "boundary.jsonl").model
    failures = check_trace(CASES / "boundary.jsonl").failures
    assert len(failures) == 100
    for failure in failures:
        old, new = failure.explanation, failure.repair
        pairs = zip(map(parse_literal, old.reason), map(parse_literal, new.reason), strict=True)
        assert sum(abs(a.value - b.value) for a, b in pairs) == 1
        (constraint,) = old.by
        records = [as_record(model.variables[x]) | {"t": "var"} for x in constraint.names()]
        repaired = lemma(new.lit, " ".join(new.reason), constraint.id)
        assert check(*records, as_record(constraint), repaired).verdict == "valid"


@pytest.mark.parametrize(
    ("decided", "bad", "lit", "reason"),
    [
        ("a<=1", prop("b>=3", "a>=0 a<=5 b>=0", "m"), "b>=3", "a>=0 a<=1 b>=0"),
        ("a<=0", prop("b>=3", "a>=0 b>=0", "m"), "b>=3", "a>=0 b>=0 a<=1"),
        ("a<=1", prop("b>=3", "a>=-9 a<=9", "m"), "b>=3", "a>=0 a<=1 b>=0"),
        ("a<=1", prop("b>=5", "a>=0 a<=1 b>=0", "m"), "b>=3", "a>=0 a<=1 b>=0"),
        ("a-b>=-2", prop("a-b>=2", "", "m"), "a-b>=2", "a-b>=-2"),
        ("a<=20", lemma(None, "a>=0 a<=1 b>=0 b<=4", "m"), None, "a>=0 a<=1 b>=0 b<=2"),
    ],
)
def test_each_kind_of_repair_is_true_and_valid(decided, bad, lit, reason):
    start = [*PAIR, step("decide", lit=decided)]
    repair = check(*start, bad).failures[0].repair
    assert (repair.lit, set(repair.reason)) == (lit, set(reason.split()))
    assert check(*start, explained(bad["t"], repair.lit, reason, "m")).verdict == "valid"


@pytest.mark.parametrize(("earlier", "lit"), [("y>=2", "y>=3"), ("y>=3", None)])
def test_an_explain_is_not_weakened_to_what_was_true_before_its_reason(earlier, lit):
    start = [var("x"), var("y"), linear("c", {"x": 1, "y": -1}, "<=", 0)]
    start += [step("decide", lit=earlier), step("decide", lit="x>=3"), step("assign", lit="y>=5")]
    repair = check(*start, explained("explain", "y>=5", "x>=3", "c")).failures[0].repair
    assert (repair and repair.lit) == lit
    weakened = check(*start, explained("explain", "y>=3", "x>=3", "c"))
    assert weakened.verdict == ("valid" if lit else "invalid")


def test_no_repair_is_offered_where_there_is_none():
    (failure,) = check(*PAIR, prop("b>=1", "b>=0", "m")).failures
    assert (failure.repair, failure.within_domains) == (None, True)


SUM = [var("x", 0, 9), var("y", 0, 9), linear("c", {"x": 1, "y": -1}, "<=", -2)]
GOAL = step("objective", sense="min", var="y")
TOO_FAR = prop("y>=3", "x>=0", "c")
SOUND = prop("y>=2", "x>=0", "c")


def bound(value):
    return step("end", status="unknown", bound=value)


@pytest.mark.parametrize(
    ("steps", "end", "rests"),
    [
        ([TOO_FAR], bound(3), [True]),
        ([SOUND, TOO_FAR], bound(2), [False]),
        ([TOO_FAR], step("end", status="unknown"), [None]),
        ([prop("x>=1", "", "c"), prop("y>=3", "x>=1", "c")], bound(3), [True]),
        ([prop("x>=1", "", "c"), SOUND], bound(2), [False]),
        ([prop("y>=3", "x>=1", "c")], bound(3), [True]),
        ([lemma("y>=3", "x>=0", "c"), learn("n", "y<=2")], bound(3), [True]),
        (
            [
                learn("bad", "x<=0"),
                learn("idle", "x>=9"),
                lemma("x>=1", "", "bad"),
                lemma("y>=3", "x>=1", "c"),
                learn("n", "y<=2"),
            ],
            bound(3),
            [True, False],
        ),
        (
            [step("solution", values={"x": 0, "y": 1}), SOUND, learn("n", "")],
            step("end", status="optimal"),
            [True],
        ),
        (
            [
                step("solution", values={"x": 9, "y": 9}),
                step("solution", values={"x": 0, "y": 2}),
                SOUND,
                learn("n", ""),
            ],
            step("end", status="optimal"),
            [False],
        ),
    ],
)
def test_whether_the_claim_rests_on_a_failure(steps, end, rests):
    assert [f.claim_rests_on_it for f in check(*SUM, GOAL, *steps, end=end).failures] == rests


def test_a_real_proof_rests_on_some_of_its_failures_only():
    model = load_instance("jobshop:6x6:3")
    options = {"rules": [], "explain": {"detectable-precedences": "lifted-window"}}
    failures = check_trace(io.BytesIO(traced(model, **options)[1])).failures
    assert {failure.claim_rests_on_it for failure in failures} >= {True, False}


@pytest.mark.parametrize(
    ("steps", "true_from", "true_until"),
    [
        ([prop("y>=3", "x>=1", "c"), step("decide", lit="x>=2")], 6, None),
        ([step("decide", lit="x>=2"), step("backtrack", level=0), prop("y>=3", "x>=1", "c")], 5, 6),
        ([prop("y>=3", "x>=1", "c")], None, None),
    ],
)
def test_when_a_false_reason_is_true(steps, true_from, true_until):
    (failure,) = check(*SUM, *steps).failures
    assert (failure.literal, failure.true_from, failure.true_until) == (
        "x>=1",
        true_from,
        true_until,
    )


def test_an_assignment_escapes_a_bad_nogood():
    steps = lemma("y>=7", "x>=5", "c"), lemma("x>=5", "x>=4 x!=4"), learn("n", "x>=4 y<=6")
    (failure,) = check(*SUM, *steps).failures
    assert failure.assignment["x"] == 4
    assert 0 <= failure.assignment["y"] <= 6


@pytest.mark.parametrize("name", INVALID)
def test_each_extracted_failure_fails_by_itself(name, tmp_path):
    root = "--assume-root" in EXPECTED[name].get("flags", ())
    verdict = check_trace(CASES / name, extract=tmp_path, assume_root=root)
    assert {Path(path) for path in verdict.extracted} == set(tmp_path.iterdir()) != set()
    for path in tmp_path.glob("*.jsonl"):
        kinds = [failure.kind for failure in check_trace(path, diagnose=False).failures]
        assert path.stem.split("-")[2] in kinds
    for path in [] if "large" in name else tmp_path.glob("*.smt2"):
        solver = z3.Solver()
        solver.from_string(path.read_text())
        assert solver.check() == z3.sat


def test_failures_that_differ_by_a_shift_are_extracted_once_and_nothing_is_overwritten(tmp_path):
    bad = [lemma(f"b>={t + 4}", f"a>={t} a<={t + 1} b>={t}", "m") for t in range(5)]
    (tmp_path / "line-5-explanation.jsonl").write_text("mine")
    for _ in range(2):
        files = check(*PAIR, *bad, extract=tmp_path).extracted
        assert [Path(path).name for path in files] == [
            f"line-5-explanation-2.{suffix}" for suffix in ("jsonl", "smt2", "svg")
        ]
    assert (tmp_path / "line-5-explanation.jsonl").read_text() == "mine"


def test_an_audit_finds_what_can_be_dropped_and_lifted():
    tight = lemma("b>=3", "a>=0 a<=1 b>=0", "m") | {"rule": "tight"}
    loose = lemma("b>=3", "a>=0 a<=0 b>=1 b<=9", "m") | {"rule": "loose"}
    wrong = lemma("b>=4", "a>=0 a<=1 b>=0", "m") | {"rule": "tight"}
    audit = check(*PAIR, tight, wrong, *[loose] * 100, audit=True).audit
    assert (audit["tight"].sampled, audit["tight"].tight, audit["tight"].worst) == (1, 1, None)
    worst = audit["loose"].worst
    assert (audit["loose"].sampled, worst.dropped, worst.lifted) == (30, 1, 2)
    assert check(*PAIR, lemma("b>=3", " ".join(worst.enough), "m")).verdict == "valid"


def test_an_audit_tells_a_naive_strategy_from_a_window(tmp_path):
    shares = []
    for name in ("naive", "window"):
        trace = traced(
            load_instance("jobshop:7x3:2"), explain={"edge-finding": name}, conflict_limit=9
        )[1]
        ran = run("check-trace", "-", "--audit", "--json", input=trace.decode())
        audit = json.loads(ran.stdout)["audit"]["edge-finding"]
        shares.append(audit["dropped"] / audit["literals"])
    assert shares[0] > shares[1]


def test_a_bad_trace_leaves_an_old_report_alone(tmp_path):
    (tmp_path / "r.html").write_text("old")
    (tmp_path / "t.html").write_bytes(encode(HEADER, {"t": "nonsense"}))
    for report in ("r.html", "t.html", "r.txt", "missing/r.html"):
        assert run("check-trace", "t.html", "--report", report, cwd=tmp_path).returncode == 2
    assert (tmp_path / "r.html").read_text() == "old"


def test_a_claim_rests_on_a_bound_that_a_hole_moved():
    clauses = {"hole": ["x!=2"], "either": ["x<=2", "y>=1"], "low": ["y<=0"]}
    model = [
        var("x"),
        var("y"),
        *(con(name, "clause", lits=lits) for name, lits in clauses.items()),
    ]
    steps = [prop("x>=2", ""), prop("x!=2", "", "hole"), prop("y>=1", "x>=3", "either")]
    steps += [explained("conflict", None, "y>=1", "low"), learn("n", "")]
    (failure,) = check(*model, *steps, end=step("end", status="infeasible")).failures
    assert failure.claim_rests_on_it


def test_a_claim_rests_on_a_bad_solution_that_let_a_worse_one_in():
    solutions = [step("solution", values={"y": value}) for value in (3, 7, 6)]
    end = step("end", status="optimal")
    (failure,) = check(var("y", 3, 9), GOAL, *solutions, learn("n", ""), end=end).failures
    assert failure.claim_rests_on_it


def test_a_repair_holds_nothing_that_was_not_true():
    assert check(*SUM, prop("y>=7", "x>=3", "c")).failures[0].repair is None
    below = linear("c", {"x": 1, "y": -1}, "<=", 0)
    steps = step("decide", lit="x<=4"), step("solution", values={"x": 0, "y": 5})
    late = explained("explain", "x<=4", "y<=9", "c")
    assert check(*SUM[:2], below, GOAL, *steps, late).failures[0].repair.reason == ("y<=9",)


def test_a_boolean_may_drop_out_of_a_query():
    flag = {"t": "var", "name": "f", "bool": True}
    assert check(flag, var("a"), lemma("a>=1", "f>=1 a>=2"), audit=True).audit[""].dropped == 1
    sized = machine("m", {"a": "f", "b": 2})
    assert check(flag, *PAIR[:2], sized, lemma(None, "", "m")).verdict == "invalid"


def test_times_too_large_to_draw_are_left_undrawn(tmp_path):
    steps = machine("m", {"a": 10**400, "b": 1}), lemma(None, "a==1 b==0", "m")
    verdict = check(*PAIR[:2], *steps, extract=tmp_path, report=tmp_path / "r.html")
    assert [Path(path).suffix for path in verdict.extracted] == [".jsonl", ".smt2"]


def test_a_nogoods_script_has_the_facts(tmp_path):
    check(var("x", 2, 5), learn("n", "x<=3"), extract=tmp_path)
    solver = z3.Solver()
    solver.from_string((tmp_path / "line-3-nogood.smt2").read_text() + "(assert (< x 2))")
    assert solver.check() == z3.unsat
