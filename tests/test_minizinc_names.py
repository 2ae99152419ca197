"""Reports, logs and solutions in the terms of a MiniZinc model."""

import io
import json
import os
import pickle
import subprocess
from pathlib import Path

import pytest
from rich.console import Console
from support import ROOT, minizinc_version, program, run, traced

from lcgcheck.checker import check_trace
from lcgcheck.models.solutions import solution_in
from lcgcheck.solver import Options, solve
from lcgcheck.solver.summary import print_summary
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


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    program("minizinc")
    path = tmp_path_factory.mktemp("site") / "site.mzn"
    path.write_text(SITE)
    return load_instance(path)


def model_of(text):
    Path("m.mzn").write_text(text)
    return load_instance("m.mzn")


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


@pytest.mark.parametrize(
    ("text", "age", "cause"),
    [
        (None, -60, "not written together"),
        (None, 60, "not written together"),
        ("", 0, "empty"),
        ("array [1..4] of int: X_INTRO", 0, "damaged"),
        ("int: t;", 0, "does not fit"),
    ],
)
def test_a_note_says_why_an_output_model_is_not_used(folder, text, age, cause):
    minizinc("-c", "grid.mzn")
    assert not load_instance("grid.fzn").notes
    if text is not None:
        (folder / "grid.ozn").write_text(text)
    os.utime("grid.ozn", (0, os.path.getmtime("grid.fzn") - age))
    model = load_instance("grid.fzn")
    assert [cause in note and "give the .mzn" in note for note in model.notes] == [True]
    assert "s[1,0]" not in model.places or minizinc_version() < (2, 8)


def test_a_model_that_parses_as_flatzinc_is_compiled(folder, monkeypatch):
    text = "var 1..5: x; var 1..5: y; constraint int_lt(x,y); constraint int_le(y,3);"
    text += "% no :: output_var\nsolve maximize x;"
    assert model_of(text).variables["y"].ub == 3
    marked = model_of(text.replace(": x;", ": x :: output_var;"))
    assert (marked.variables["y"].ub, marked.notes) == (5, [])
    assert model_of(text.replace("int_le(y,3)", "fzn_all_different_int([x,y])")).notes
    monkeypatch.setenv("PATH", "")
    assert model_of(text).variables["y"].ub == 5
    with pytest.raises(InputError, match="minizinc cannot be run"):
        load_instance("grid.mzn")


def test_a_model_with_no_variables_gets_a_note(folder):
    (folder / "m.mzn").write_text("array[0..1] of var 0..3: s; constraint s[0] > 5;")
    ran = run("solve", "m.mzn")
    assert "note: m.mzn: MiniZinc has compiled it to no variables" in ran.stderr
    assert ran.stdout.count("FlatZinc") == 1


def test_an_expression_in_an_output_model_is_no_list_of_values(folder):
    (folder / "m.fzn").write_text("var 0..9: y :: output_var; solve satisfy;")
    (folder / "m.ozn").write_text("int: y; array [1..2] of int: e = [y+1 | _ in 1..2];")
    model = load_instance("m.fzn")
    assert not model.notes
    assert solution_in(log("y = 3; e = [4, 4];"), model) == ({"y": 3}, ["e"])


def test_a_variable_called_objective_is_not_the_objective(folder):
    model = model_of(
        "array[0..1] of var 0..9: x; var 0..9: objective; constraint objective = 3;"
        "solve maximize x[0] + x[1]; output [show(x)];"
    )
    values, _ = solution_in(log("x = [0: 9, 1: 9]; objective = 3;"), model)
    assert model.objective.var not in values
    assert model.labels[model.objective.var] == "_objective"
    minizinc("-c", "m.mzn", "--no-output-ozn")
    with pytest.raises(InputError, match="'objective' is no variable"):
        solution_in(log("objective = 3;"), load_instance("m.fzn"))


def test_a_record_called_values_in_json(folder):
    if minizinc_version() < (2, 8):
        pytest.skip("MiniZinc has no records yet")
    model = model_of("record(var 0..5: a, var 0..5: b): values; var 0..5: a;")
    values, _ = solution_in(log('{"values": {"a": 0, "b": 1}, "a": 2}'), model)
    assert model.printed_names().named(values) == {"values.a": 0, "values.b": 1, "a": 2}
    result = json.dumps({"status": "feasible", "values": values})
    assert solution_in(log(result), model).values == values


def test_a_constraint_is_quoted_whole_and_only_from_an_unchanged_file(folder):
    (folder / "m.mzn").write_text("array[2..3] of var bool: on;\nconstraint on[2] xor on[3];")
    minizinc("-c", "m.mzn", "--keep-paths")
    assert str(load_instance("m.fzn").names((), ["c1"]).constraints["c1"]) == (
        "m.mzn:2: on[2] xor on[3]"
    )
    os.utime("m.mzn", (0, os.path.getmtime("m.fzn") + 1))
    assert str(load_instance("m.fzn").names((), ["c1"]).constraints["c1"]) == "m.mzn:2"


def summary_of(model):
    console = Console(file=io.StringIO(), width=100)
    print_summary(console, model.compact(), Options(), solve(model), None)
    return " ".join(console.file.getvalue().split())


def test_a_solution_is_shown_with_what_the_output_item_leaves_out(folder, site):
    shown = summary_of(site)
    assert "on = [false, false]" in shown
    assert "unprinted[1,2]=" in shown
    assert "colour['paint it',..] = [" in shown
    model = model_of(
        'include "disjunctive.mzn"; enum T = {dig, pour}; array[T] of var 0..9: s; var bool: b;'
        "constraint disjunctive([s[dig], s[pour]], [20, 2]) /\\ (b <-> s[dig] > 1);"
        "output [show(b)];"
    )
    shown = summary_of(model)
    assert "b=true" in shown
    assert "s[pour]=0" in shown
    assert "aux" not in shown
    assert {path.suffix for path in folder.iterdir()} == {".mzn"}
    assert "s[dig]" in json.loads(run("solve", "m.mzn", "--json").stdout)["named"]
    check_trace(io.BytesIO(traced(model)[1]), model=model, report="page.html")
    assert "s[dig]" in (folder / "page.html").read_text()


def test_records_and_tuples_are_shown_by_their_places(folder):
    if minizinc_version() < (2, 8):
        pytest.skip("MiniZinc has no records yet")
    model = model_of(
        "enum Op = {hip, knee}; array[Op] of record(var Op: next, var bool: urgent): plan;"
        "tuple(var 0..3, var Op): pick; var set of 1..9: late; array[1..9] of var 0..1: pad;"
        "constraint plan[hip].next > plan[knee].next /\\ plan[hip].urgent /\\ pick.2 > hip;"
    )
    shown = summary_of(model)
    assert "plan[hip].next=knee plan[hip].urgent=true" in shown
    assert "pick.2=knee" in shown
    assert "late" not in shown


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "array[0..1] of var 0.0..1.0: g; constraint g[0] + g[1] >= 0.5;",
            r"'g\[0\]' is a float variable, which is unsupported$",
        ),
        (
            "array[0..1] of var 0..10000000000000: s; constraint s[0] > s[1]; output [];",
            r"variable 's\[0\]': its domain",
        ),
        ("var 1..3: x;\nconstraint x > > 2;", r"[^^]*syntax error[^^]*$"),
    ],
)
def test_a_refusal_is_in_the_terms_of_the_model(folder, text, cause):
    with pytest.raises(InputError, match=rf"^m\.mzn: {cause}"):
        solve(model_of(text))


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
        ("node = Job(rest);", "no member of the enum Node"),
        ("node = R;", "no member of the enum Node"),
        ("start = [R: 0, G: 2, B: 0];", "no member of the enum Task"),
        ("on = [0: true, 1: false];", r"must be -1\.\.0"),
        ("start = [<>, 2, 0];", "not an integer"),
        ("begin = [0, 2, 0];", "no variable of the model"),
        ("start = [0, 2, 0] 4;", "cannot go on with '4'"),
        ("start = " + "[" * 500, "nested"),
    ],
)
def test_a_solution_that_does_not_fit_the_model(site, text, cause):
    with pytest.raises(InputError, match=cause):
        solution_in(io.BytesIO(text.encode()), site)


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
