"""Reports, logs and solutions in the terms of a MiniZinc model."""

import io
import json
import pickle
import subprocess

import pytest
from support import ROOT, minizinc_version, program, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.models.solutions import solution_in
from lcgcheck.solver import solve
from lcgcheck.traces import InputError, load_instance

GRID = "array[1..2,0..1] of var 0..5: s; constraint s[1,1] + 2 <= s[2,0];"
SITE = """enum Task = {dig, pour, 'paint it'};
enum Colour = {R, G, B};
enum Node = Depot(1..2) ++ Job(Task) ++ {none};
array[Task] of var 0..10: start;
array[Task, 0..1] of var Colour: colour;
array[-1..0] of var bool: on;
array[1..2, 1..2] of var 0..3: unprinted;
array[1..2] of var opt 1..3: crew;
var Node: node;
constraint :: "pour after dig" start[dig] + 2 <= start[pour];
constraint forall(t in Task)(
    colour[t, 0] != colour[t, 1]);
constraint on[0] -> start[dig] * start[pour] > 2 \\/ unprinted[1, 2] < unprinted[2, 1];
constraint node = Job(pour) /\\ absent(crew[1]) /\\ crew[2] > 2 /\\ occurs(crew[2]) \\/ on[-1];
solve minimize sum(start) + 20 * on[-1];
output ["\\(start) \\(colour) \\(on) \\(crew) \\(node)"];
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    program("minizinc")
    (tmp_path / "grid.mzn").write_text(GRID)
    (tmp_path / "site.mzn").write_text(SITE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def minizinc(*words):
    return subprocess.check_output(["minizinc", "-G", "std", "--solver", "gecode", *words])


def log(text):
    return io.BytesIO(text.encode() + b"\n")


@pytest.mark.parametrize("compiled", [False, True])
def test_a_log_has_the_names_of_a_matrix(folder, compiled):
    minizinc("-c", "grid.mzn")
    model = load_instance("grid.fzn") if compiled else load_instance("grid.mzn", solver="gecode")
    assert check_trace(log("s[1,1]>=1 -> s[2,0]>=3"), model=model).verdict == "valid"
    refuted = check_trace(log("s[1,0]>=1 -> s[2,0]>=3"), model=model)
    assert refuted.verdict == "invalid"
    assert "s[2,0]>=3" in repr(refuted)


def test_a_stale_output_model_gives_no_names(folder):
    minizinc("-c", "grid.mzn")
    (folder / "other.mzn").write_text("array[1..3,0..1] of var 0..5: t;")
    minizinc("-c", "other.mzn", "--ozn", "grid.ozn")
    assert not [place for place in load_instance("grid.fzn").places if place.startswith("t")]


def test_a_log_needs_the_name_of_its_solver(folder):
    with pytest.raises(InputError, match="give --solver"):
        check_trace(log("s[1,1]>=1 -> s[2,0]>=3"), model=load_instance("grid.mzn"))


def test_a_report_has_names_enums_and_source_lines(folder):
    lines = [
        "start[dig]>=1 -> start[pour]>=4 by:1",
        "colour[pour,0]=1 -> colour[pour,1]=2 rule:colours",
    ]
    (folder / "run.log").write_text("\n".join(lines) + "\n")
    words = ["run.log", "--model", "site.mzn", "--solver", "lcgcheck"]
    shown = " ".join(run("check-trace", *words, "--report", "page.html").stdout.split())
    page = (folder / "page.html").read_text()
    for report in (shown, page.replace("&gt;", ">").replace("&lt;", "<")):
        assert "X_INTRODUCED" not in report
        assert '"pour after dig", site.mzn:10: start[dig] + 2 <= start[pour]' in report
        assert "colour[pour,0]==R" in report
        assert "site.mzn:11: colour[t, 0] != colour[t, 1], for t=2" in report
    said = json.loads(run("check-trace", *words, "--json").stdout)
    concluded = said["failures"][0]["lit"].removesuffix(">=4")
    assert said["names"]["variables"][concluded] == "start[pour]"
    assert said["names"]["constraints"]["c1"]["line"] == 10


def test_names_for_what_the_model_does_not_print(folder):
    model = pickle.loads(pickle.dumps(load_instance("site.mzn")))
    names = model.names(model.variables, ())
    assert {"unprinted[1,2]", "start['paint it']", "on[-1]", "objective"} <= {
        *names.variables.values()
    }
    assert len({*names.variables.values()}) == len(names.variables)
    assert "start[dig] * start[pour]" in [origin.text for origin in names.auxiliaries.values()]


@pytest.mark.parametrize("mode", ["dzn", "json"])
def test_names_in_a_solution_as_minizinc_prints_it(folder, mode):
    printed = minizinc("site.mzn", "--output-mode", mode, "--output-objective")
    model = load_instance("site.mzn")
    values, _ = solution_in(io.BytesIO(printed), model)
    named = model.names(model.variables, ()).named(values)
    assert (named["node"], named["crew[2]"], named["start[pour]"]) == ("Job(pour)", 3, 2)
    assert "unprinted[2,1]" in named
    _, trace = traced(model)
    verdict = check_trace(io.BytesIO(trace), model=model, solution=io.BytesIO(printed))
    assert (verdict.verdict, verdict.solution.objective) == ("valid", 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("start = [pour: 2, dig: 0, 'paint it': 0];", "must be in order"),
        ("node = Job(rest);", "known member of an enum"),
        ("start = [<>, 2, 0];", "not an integer"),
        ("begin = [0, 2, 0];", "no variable of the model"),
        ("start = [0, 2, 0] 4;", "cannot go on with '4'"),
        ("start = " + "[" * 500, "nested"),
    ],
)
def test_a_solution_that_does_not_fit_the_model(folder, text, cause):
    with pytest.raises(InputError, match=cause):
        solution_in(io.BytesIO(text.encode()), load_instance("site.mzn"))


def test_records_and_sets_in_a_solution(folder):
    if minizinc_version() < (2, 8):
        pytest.skip("MiniZinc has no records yet")
    (folder / "m.mzn").write_text("record(var 1..2: b, var 3..4: a): r; var set of 1..2: s;")
    model = load_instance("m.mzn")
    values, passed_over = solution_in(io.BytesIO(b"r = (b: 1, a: 4); s = {1};"), model)
    assert model.printed_names().named(values) == {"r.a": 4, "r.b": 1}
    assert passed_over == ["s"]


def test_a_trace_keeps_the_names_of_its_model(folder):
    said = json.loads(run("solve", "site.mzn", "--trace", "t.jsonl", "--json").stdout)
    assert (said["objective"], said["named"]["node"]) == (2, "Job(pour)")
    assert "X_INTRODUCED" not in run("solve", "site.mzn").stdout
    assert run("check-trace", "t.jsonl", "--model", "site.mzn").returncode == 0
    *lines, end = (folder / "t.jsonl").read_text().splitlines()
    name = next(x for x, label in json.loads(lines[0])["names"].items() if label == "start[dig]")
    false = json.dumps({"t": "lemma", "lit": f"{name}>=7", "reason": [], "by": []})
    shown = run("check-trace", "-", input="\n".join([*lines, false, end, ""])).stdout
    assert "start[dig]>=7" in shown
    assert "X_INTRODUCED" not in shown


def test_an_example_is_solved_and_compared_with_its_data(folder):
    model, data = (ROOT / "docs/examples" / f"jobshop.{kind}" for kind in ("mzn", "dzn"))
    optimum = solve(load_instance(data)).objective
    assert solve(load_instance(model, data=[data])).objective == optimum
    assert json.loads(run("solve", model, data, "--json").stdout)["objective"] == optimum
    assert run("solve", model, "--data", data, "--trace", data).returncode == 2
    for words in ([model, data], [model, "--data", data]):
        options = "--explain", "edge-finding=naive,window", "--seeds", "1", "--check", "--json"
        ran = run("compare-explanations", *words, *options, "--out", f"out{len(words)}")
        assert ran.returncode == 0, ran.stderr


def test_the_real_chuffed_writes_a_log_that_is_checked(folder):
    if minizinc_version() < (2, 8):
        pytest.skip("this release of Debian has no Chuffed")
    (folder / "m.mzn").write_text(
        "array[1..6] of var 1..6: q; constraint forall(i, j in 1..6 where i < j)"
        "(q[i] != q[j] /\\ q[i] + i != q[j] + j /\\ q[i] - i != q[j] - j);"
        "solve :: int_search(q, input_order, indomain_min) satisfy;"
    )
    subprocess.run(["minizinc", "-c", "--solver", "chuffed", "m.mzn"], check=True)
    subprocess.run([program("fzn-chuffed"), "--print-implications", "m.fzn"], check=True)
    model = load_instance("m.mzn", solver="chuffed")
    verdict = check_trace("implication-log.csv", model=model)
    assert verdict.verdict == "valid"
    assert sum(tally.checked for tally in verdict.rules.values()) > 10
