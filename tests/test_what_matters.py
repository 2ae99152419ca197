"""A verdict says no more than was shown, and leads with the failures that cost something."""

import io
import json
import re

import pytest
from support import (
    CASES,
    END,
    HEADER,
    check,
    con,
    encode,
    flatzinc,
    lemma,
    linear,
    run,
    step,
    too_hard,
    traced,
    var,
)

from lcgcheck.checker import check_trace
from lcgcheck.checker.verdict import GivenSolution
from lcgcheck.models.solutions import read_solution
from lcgcheck.traces import InputError, load_instance

# The optimum is x=1, y=4. Lines 8 and 9 are false. Line 12 is false too, and loses it.
MODEL = [
    var("x", 0, 5),
    var("y", 0, 9),
    linear("c", {"x": 1, "y": -1}, "<=", -3),
    con("d", "clause", lits=["x>=1"]),
]
GOAL = {"t": "objective", "sense": "min", "var": "y"}
LOST = [
    step("solution", values={"x": 2, "y": 5}),
    lemma("y>=9", "x>=5", "c"),
    lemma("y>=6", "x>=0", "c"),
    step("learn", id="idle", nogood=["x>=6"]),
    lemma("x>=1", "", "d"),
    lemma("y>=5", "x>=1", "c"),
    step("learn", id="n", nogood=[]),
]
OPTIMAL = step("end", status="optimal", objective=5)


def test_only_a_valid_verdict_is_true():
    names = ["whole-proof.good", "lifted-window.bad", "no-end"]
    valid, invalid, incomplete = (check_trace(CASES / f"{name}.jsonl") for name in names)
    assert [bool(valid), bool(invalid), bool(incomplete)] == [True, False, False]
    assert repr(invalid) == "<Verdict invalid: line 5: the reason with m does not imply s2>=2>"
    assert repr(incomplete) == '<Verdict incomplete: there is no "end" or conclusion>'
    assert re.fullmatch(r"<Verdict valid: \d+ explanations confirmed>", repr(valid))


def test_a_verdict_names_the_run(tmp_path):
    trace = traced(load_instance("jobshop:2x2:1"))[1]
    verdict = check_trace(io.BytesIO(trace))
    assert verdict.to_json()["instance"].startswith("jobshop:2x2:1")
    (tmp_path / "t").write_bytes(trace.replace(verdict.started.encode(), b"2020-01-02T03:04:05Z"))
    shown = run("check-trace", tmp_path / "t").stdout
    assert re.search(
        r"solved jobshop:2x2:1.*started 2020-01-02T03:04:05Z \([\d,]+ days ago\)", shown
    )


def test_a_header_may_use_those_keys_for_something_else():
    verdict = check_trace(io.BytesIO(encode(HEADER | {"started": 5, "instance": {}}, END)))
    assert (verdict.verdict, verdict.started, verdict.instance) == ("valid", None, None)


def test_a_trace_that_stops_before_its_steps_is_incomplete_for_any_model():
    model = load_instance("jobshop:2x2:1")
    assert check_trace(io.BytesIO(encode(HEADER)), model=model).verdict == "incomplete"


@pytest.mark.parametrize("harmless", [300, 10_500])
def test_the_claim_is_traced_to_a_failure_after_many_others(harmless):
    idle = [
        lemma("y>=9", "x>=5", "c"),
        step("learn", id="i", nogood=["x>=6"]),
        step("forget", ids=["i"]),
    ]
    verdict = check(*MODEL, GOAL, LOST[0], *idle * harmless, *LOST[-3:], end=OPTIMAL)
    (resting,) = [failure for failure in verdict.failures if failure.claim_rests_on_it]
    assert (resting.line, resting.repair is None) == (9 + 3 * harmless, False)
    assert {failure.claim_rests_on_it for failure in verdict.failures[:-1]} == {False}


def test_the_failure_that_costs_the_optimum_comes_first(tmp_path):
    model = load_instance("jobshop:10x10:2")
    result, trace = traced(model, explain={"detectable-precedences": "lifted-window"})
    best = traced(model, trace_level="proof")[0]
    assert (result.objective, best.objective) == (801, 790)
    (tmp_path / "t").write_bytes(trace)
    verdict = check_trace(tmp_path / "t", solution=best.values)
    resting = {failure.line for failure in verdict.failures if failure.claim_rests_on_it}
    shown = run("check-trace", "t", "--report", "r.html", cwd=tmp_path).stdout
    for text in (shown, (tmp_path / "r.html").read_text()):
        assert (
            int(re.search(r"Line (\d+): bad", text)[1]) == min(resting) > verdict.failures[0].line
        )
    assert verdict.solution.lost_by in resting
    assert verdict.solution.cut_off_at <= verdict.solution.lost_by < verdict.solution.lost_at


@pytest.mark.parametrize(
    ("values", "found"),
    [
        (
            {"x": 1, "y": 4},
            {"objective": 4, "completed": 0, "cut_off_at": 9, "lost_at": 13, "lost_by": 12},
        ),
        ({"x": 1}, {"objective": 4, "completed": 1, "cut_off_at": 9, "lost_at": 13, "lost_by": 12}),
        ({"x": 1, "y": 5}, {"objective": 5, "completed": 0, "matched_at": 7}),
    ],
)
def test_the_step_that_cuts_off_a_solution(values, found):
    assert check(*MODEL, GOAL, *LOST, end=OPTIMAL, solution=values).solution == GivenSolution(
        **found
    )


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"x": 1, "y": 3}, "it breaks c"),
        ({"x": 1, "y": 10}, "outside its domain"),
        ({"y": 3}, "no values for the 1 variable"),
        ({"z": 3}, "no variable z"),
    ],
)
def test_what_is_no_solution_is_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        check(*MODEL, GOAL, solution=values)


def test_a_solution_refutes_no_step_that_it_obeys():
    verdict = check(*too_hard(), solution={"x": 0, "y": 2, "z": 2}, query_timeout=0.1)
    assert verdict.verdict == "incomplete"


FLAT = """var 0..9: a; var 0..9: b; var bool: on :: output_var; var 0..9: o;
array [1..4] of var int: s :: output_array([1..2,1..2]) = [a,b,7,a]; solve minimize o;"""


@pytest.mark.parametrize(
    "text",
    [
        "s = array2d(1..2, 1..2, [1, 2, 7, 1]);\non = true;\n_objective = 3;\n",
        "s = [|0,0|7,0|];\n----------\n% better\n"
        "s = [| 1, 2\n | 7, 1 |]; on=true; o=3;\n----------\n==========\n",
        "s = [1 2 7 1]; on = true; o = 3",
        "s = [| 1: 2: | 1: 1, 2 | 2: 7, 1 |]; on = true; o = 3",
        '{"s": [[1, 2], [7, 1]], "on": true, "_objective": 3}\n----------\n',
        '{"type": "solution", "output": {"json": {"s": [[1, 2], [7, 1]], "on": true, "o": 3}}}\n'
        '{"type": "status", "status": "OPTIMAL_SOLUTION"}\n',
        '{"type": "solution", "output": {"dzn": "s = [1, 2, 7, 1];\\non = true; o = 3;"}}\n',
        '{"status": "optimal", "objective": 3, "values": {"a": 1, "b": 2, "on": 1, "o": 3}}',
    ],
)
def test_the_ways_to_write_a_solution(text):
    for saved in (text.encode(), text.replace("\n", "\r\n").encode("utf-16")):
        assert read_solution(io.BytesIO(saved), flatzinc(FLAT)) == {"a": 1, "b": 2, "on": 1, "o": 3}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = 1;\nq = 2;", "line 2: 'q' is no variable"),
        ("s = [1, 2, 7];", "needs 4 values, not 3"),
        ("s = [1, 2, 7, 2];", "has 2 where it is already 1"),
        ("s = [1, 2, 6, 1];", "has 6 where it is already 7"),
        ("s = [2: 1, 1: 2, 3: 7, 4: 1];", "must be in order"),
        ('{"type": "solution", "output": {"raw": "1"}}', "--output-mode json"),
        ("s = array2d(0..1, 1..2, [1, 2, 7, 1]);", r"must be 1\.\.2, 1\.\.2"),
        ("s = [| 0: 1: | 1: 1, 2 | 2: 7, 1 |];", "indices of 's' must be"),
        ("s = [| 2: 1, 2 | 3: 7, 1 |];", "indices of 's' must be"),
        ("s = [(1,1): 1, (1,2): 2, (1,3): 7, (1,4): 1];", "indices of 's' must be"),
        ("a = 1.5;", "not an integer"),
        ("a = 1;\nmakespan is 3", "line 2: expected NAME = VALUE"),
        ('{"a": 1, "a": 2}', "stands twice"),
        ("=====UNSATISFIABLE=====\n", "holds no solution"),
    ],
)
def test_a_solution_file_that_cannot_be_used(text, cause):
    with pytest.raises(InputError, match=cause):
        read_solution(io.BytesIO(text.encode()), flatzinc(FLAT))


def test_an_array_stands_for_a_shops_starts(tmp_path):
    model = load_instance("jobshop:2x2:1")
    result, trace = traced(model)
    starts = [[result.values[f"s{j}_{k}"] for k in range(2)] for j in range(2)]
    (tmp_path / "t").write_bytes(trace)
    (tmp_path / "s").write_text(json.dumps({"s": starts}))
    shown = run("check-trace", "t", "--solution", "s", cwd=tmp_path).stdout
    assert f"solution, of objective {result.objective}, is confirmed" in shown


def test_a_refused_step_says_what_would_have_made_it_true():
    uncited, unstated = check(*MODEL, lemma("y>=5", "x>=2"), lemma("y>=3", "", "c")).failures
    assert (uncited.true_with, unstated.true_with) == (["c"], None)
    assert list(unstated.true_within) == ["x"]


@pytest.mark.parametrize(("bound", "verdict"), [(1, "valid"), (2, "invalid")])
def test_a_root_that_contradicts_itself_elsewhere_allows_any_step(bound, verdict):
    model = var("x", 5, 9), var("y", 0, 3), var("z"), linear("c", {"x": 1, "y": -1}, "<=", bound)
    root = step("prop", lit=f"x-y<={bound}", reason=[], by=["c"])
    assert check(*model, root, lemma("z>=1", ""), assume_root=True).verdict == verdict
