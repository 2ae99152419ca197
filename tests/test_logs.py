"""Explanation logs: what each line needs, how solvers spell them, and the way to a proof."""

import io
import json
import re
import subprocess
from itertools import product
from random import Random

import pytest
from support import ROOT, con, failures, flatzinc, model_of, program, run, start, step, var

from lcgcheck.checker import check_trace
from lcgcheck.traces import InputError, load_instance

SHARED = ROOT.parent / "shared" / "logs"
EXAMPLES = ROOT / "docs" / "examples"
SUM = (EXAMPLES / "sum.fzn").read_text()
CHAIN = """var 0..5: a; var 0..5: b; var 0..5: c; var 0..5: d;
array [1..2] of var int: s :: output_array([1..2]) = [a, b];
constraint int_lt(a, b); constraint int_lt(b, c); constraint int_lin_le([1, 1], [c, d], 7);
solve minimize c;"""


def checked(log, model=SUM, **options):
    return check_trace(io.BytesIO(log.encode()), model=flatzinc(model), **options)


@pytest.mark.parametrize(
    ("line", "need"),
    [
        ("a>=3 -> a>=2", "arithmetic"),
        ("a>=1 -> b>=2", "one constraint"),
        ("-> b>=1", "domains"),
        ("-> c>=2", "root facts"),
        ("a>=2 -> c>=4", "whole model"),
    ],
)
def test_a_line_is_counted_by_what_it_needs(line, need):
    verdict = checked(f"{line}\n", CHAIN)
    assert verdict.verdict == "valid"
    assert {key for key, count in verdict.log.needed.items() if count} == {need}
    assert verdict.log.several == ([1] if need == "whole model" else [])


@pytest.mark.parametrize("seed", range(6))
def test_a_line_is_false_just_if_a_solution_breaks_it(seed):
    random, names = Random(seed), "abcd"
    points = [dict(zip(names, p, strict=True)) for p in product(range(6), repeat=4)]
    solutions = [p for p in points if p["a"] < p["b"] < p["c"] and p["c"] + p["d"] <= 7]

    def literal():
        term = random.choice([*names, "a-c", "d-b"])
        ops = [">=", "<=", "<", ">"] + ([] if "-" in term else ["==", "!="])
        return f"{term}{random.choice(ops)}{random.randint(-1, 5)}"

    lines = [([literal() for _ in range(random.randint(0, 3))], literal()) for _ in range(60)]
    verdict = checked("".join(f"{' '.join(r)} -> {c}\n" for r, c in lines), CHAIN, diagnose=False)
    breaking = {
        number: [p for p in solutions if eval(" and ".join([*r, f"not {c}"]), {}, p)]
        for number, (r, c) in enumerate(lines, 1)
    }
    assert [f.line for f in verdict.failures] == [n for n, found in breaking.items() if found]
    assert all(f.witness in breaking[f.line] for f in verdict.failures)
    assert not verdict.undecided


@pytest.mark.parametrize(
    "line",
    [
        "b x>=4 -> y>={}",
        "b=true, x >= 4 => y >= {}",
        "true /\\ [x >= 4] & b==1; -> [y>={}] rule:r by:2 % why",
        "x>3 !false b -> not y<{}",
        "\ufeff  b x=4 -> y>={}\r",
        "x==4 y<{} -> ~b # a remark",
        "x-y<=0 x≥4 → y≥{}",
    ],
)
def test_a_line_is_read_as_solvers_print_it(line):
    assert checked(line.format(4) + "\n").verdict == "valid"
    assert failures(checked(line.format(5) + "\n")) == [(1, "explanation")]


def test_a_variable_may_be_named_by_its_place_in_an_output_array():
    assert checked("s[1]>=1 -> s[2]>=2\n", CHAIN)
    assert not checked("s[2]>=2 -> s[1]>=1\n", CHAIN)


def test_every_place_has_a_name_and_none_has_two_meanings():
    array = "array [1..3] of var int: s :: output_array([0..2]) = [x, y, 4];\nconstraint"
    model = SUM.replace("constraint", array, 1)
    found = checked("s[0]>=1 s[2]=4 -> z>=1\ns[2]>4 -> false\ns[2]<=4 -> s[1]>=1\n", model)
    assert failures(found) == [(3, "explanation")]
    with pytest.raises(InputError, match="compare it with a number"):
        checked("s[2] -> z>=9\n", model)
    model = "array [1..2] of var 0..9: s :: output_array([0..1]); solve satisfy;"
    with pytest.raises(InputError, match="could count from 1"):
        checked("s[0]>=5 -> s[1]>=5\n", model)


def test_a_bound_of_any_size_is_assumed():
    assert checked(f"bound: x<={10**40}\n-> x<={10**40}\n", "var int: x; solve minimize x;")


def test_what_may_have_been_lost_is_pointed_out():
    found = checked("%lcg -> z>=9\n% a remark\nx>=1 -> z>=1").log
    assert (found.skipped, found.unended) == (1, 3)


def test_a_line_that_names_its_constraint_must_follow_from_it():
    verdict = checked("a>=2 -> c>=4\na>=2 -> c>=4 by:2\na>=2 -> c>=4 by:c1,c2\n", CHAIN)
    assert failures(verdict) == [(2, "explanation")]


def test_a_line_that_holds_only_since_the_root_is_refuted_is_listed():
    log = "bound: c<=1\na>=1 -> b>=2\nd>=0 -> c>=99 by:3 rule:sum\nb>=1 -> a>=4\n"
    found = checked(log, CHAIN).log
    assert (found.several, found.several_by_rule) == ([3, 4], {"sum": 1, "": 1})


def test_a_false_line_is_laid_to_the_constraint_that_nearly_implies_it():
    model = SUM.replace(
        "constraint", "constraint int_lin_le([1, 1, -1], [x, y, z], 6); constraint", 1
    )
    (failure,) = checked("x>=2 y>=3 -> z>=6\n", model).failures
    assert [c.id for c in failure.explanation.by] == ["c2"]


@pytest.mark.parametrize(("constant", "verdict"), [("2<=2", "invalid"), ("-2>=-1", "valid")])
def test_a_constant_of_chuffed_is_evaluated(constant, verdict):
    assert checked(f"3,z>=2, constant_{constant} x>=1\n").verdict == verdict


def test_a_bound_serves_only_later_lines_and_is_named():
    verdict = checked("-> a<=1\nbound: c<=3\n-> a<=1\n-> a<=0\n", CHAIN)
    assert failures(verdict) == [(1, "explanation"), (4, "explanation")]
    assert checked("bound: c<=3\n-> a<=1\n", CHAIN).log.bound == "c<=3"


def test_a_definition_takes_no_solution_away():
    log = "define: e <-> a-c<=-3 d=0\ndefine: t = 2*a - b + 1\ne -> c>=3\n-> t<=3\n-> e\n-> t<=2\n"
    assert failures(checked(log, CHAIN)) == [(5, "explanation"), (6, "explanation")]


@pytest.mark.parametrize(
    ("log", "found"),
    [
        ("solution: c=2\nnogood:\nend: optimal", []),
        ("solution: c=3\nnogood:\nend: optimal", [(2, "explanation")]),
        ("solution: c=2\nend: optimal", []),
        ("solution: c=3\nend: optimal", [(2, "explanation")]),
        ("bound: c<=1\nsolution: c=2\nend: optimal", []),
        ("bound: c<=2\nsolution: c=3\nend: optimal", [(3, "explanation")]),
        ("define: e <-> a>=1\ndefine: e.0 = d\na>=1 -> e", []),
        ("solution: c=2 a=1", [(1, "solution")]),
        ("nogood: a>=1\nsolution: c=2", [(1, "explanation")]),
        ("nogood:\nend: infeasible", [(1, "explanation")]),
    ],
)
def test_a_claim_must_be_earned(log, found):
    assert failures(checked(f"{log}\n", CHAIN)) == found


def test_a_claim_under_a_bound_is_only_a_bound():
    claim = checked("bound: c<=1\nnogood:\nend: infeasible\n", CHAIN).claim
    assert (claim.status, claim.bound) == ("unknown", 2)


@pytest.mark.parametrize(
    "log", ["x>=1 ? -> z>=1\nx>=1 -> z>=1\n", "% nothing\n", "b -> b\nx>=1 ->"]
)
def test_a_log_that_was_not_all_checked_is_incomplete(log):
    assert checked(log).verdict == "incomplete"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("w>=1 -> z>=1", "no variable 'w'"),
        ("x>=1 -> z>=1 y>=1", "one literal"),
        ("x>=1.5 -> z>=1", "does not start with a literal"),
        ("x -> z>=1", "compare it with a number"),
        ("x>=1 -> z>=1 by:3", "no constraint"),
        ("define: y = x + 1", "is taken"),
        ("bound: y>=1", "a bound is written x>=N"),
        ("x>=1 -> z>=1 rule:a,y>9", "only rule:WORD"),
        ("x>=1 -> z>=1 rule:a;b->false", "only rule:WORD"),
        ("lcg-log: 2", "version"),
        ("x = 3;", "--skip-other-output"),
    ],
)
def test_a_bad_line_is_refused_by_its_number(line, cause):
    with pytest.raises(InputError, match=f"line 2: .*{re.escape(cause)}"):
        checked(f"b -> b\n{line}\n")


def test_other_output_is_skipped_only_on_request_and_counted():
    verdict = checked("x = 3;\n-> z>=1\n----------\n", skip_other_output=True)
    assert (failures(verdict), verdict.log.skipped) == ([(2, "explanation")], 2)
    verdict = checked("-> z>=9\n%lcg -> z>=0\n%lcg -> z>=1\n", prefix="%lcg")
    assert (failures(verdict), verdict.log.skipped) == ([(3, "explanation")], 1)


def test_first_stops_while_the_solver_still_runs():
    words = "-", "--model", EXAMPLES / "sum.fzn", "--first", "--json"
    with start("check-trace", *words) as process:
        process.stdin.write(b"x>=1 -> z>=1\nx>=1 -> z>=2\n")
        process.stdin.flush()
        assert process.wait(timeout=120) == 1
        assert json.load(process.stdout)["failures"][0]["line"] == 2


def test_what_the_whole_model_leaves_open_is_incomplete():
    cubes = "".join(
        f"var int: {x}; var int: {x}2; var int: {x}3; constraint int_le(1, {x});"
        f"constraint int_times({x}, {x}, {x}2); constraint int_times({x}, {x}2, {x}3);"
        for x in "xyz"
    )
    items = sorted(cubes.replace("; ", ";").split(";")[:-1], reverse=True)
    model = ";\n".join([*items, "constraint int_plus(x3, y3, z3)", "solve satisfy;"])
    verdict = checked("x>=5 -> false\n", model, query_timeout=1)
    assert verdict.verdict == "incomplete"
    assert verdict.undecided[0].nearest_witness["x"] >= 5


def test_the_examples_are_those_shown():
    page, model = (ROOT / "docs/logs.md").read_text(), load_instance(EXAMPLES / "sum.fzn")
    assert all(path.read_text() in page for path in EXAMPLES.glob("*.log"))
    verdict = check_trace(EXAMPLES / "sum-proof.log", model=model)
    assert (verdict.verdict, verdict.claim.status, verdict.claim.objective) == (
        "valid",
        "optimal",
        9,
    )


@pytest.mark.parametrize(("compiler", "suffix"), [("cc", "c"), ("c++", "cpp")])
def test_the_header_writes_one_log_from_two_sources(tmp_path, compiler, suffix):
    (shown,) = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/logs.md").read_text(), re.S)
    literal = "typedef struct { const char *name, *op; int value; } Literal;\n"
    main = """#include "lcg_log.h"
    void log_explanation(const Literal *, int, const Literal *);
    int main(void) {
        Literal all[] = {{"x", ">=", 5}, {"y", ">=", 5}, {"z", ">=", 6}};
        log_explanation(all, 2, NULL);
        lcg_bool("b", 0); lcg_implies(); lcg_int("x", "!=", 0); lcg_end(NULL);
        log_explanation(all, 1, all + 2);
    }"""
    for name, text in (("main", main), ("log", shown)):
        (tmp_path / f"{name}.{suffix}").write_text(literal + text)
    words = [program(compiler), "-Wall", "-Werror", "-I", EXAMPLES, *tmp_path.iterdir()]
    subprocess.run(words, cwd=tmp_path, check=True)
    subprocess.run(["./a.out"], cwd=tmp_path, env={"LCG_LOG": "run.log"}, check=True)
    verdict = checked((tmp_path / "run.log").read_text())
    assert (sum(t.checked for t in verdict.rules.values()), failures(verdict)) == (
        3,
        [(4, "explanation")],
    )


def test_a_minizinc_model_is_compiled_for_the_solver(tmp_path):
    program("minizinc")
    (tmp_path / "m.mzn").write_text("int: n; var 0..9: x; var 0..9: y; constraint x + n <= y;")
    (tmp_path / "run.log").write_text("x>=1 -> y>=4\n")
    for gap, code in ((3, 0), (2, 1)):
        (tmp_path / "d.dzn").write_text(f"n = {gap};")
        words = "run.log", "--model", "m.mzn", "--data", "d.dzn", "--solver", "gecode"
        assert run("check-trace", *words, cwd=tmp_path).returncode == code


def test_json_flatzinc_is_the_same_model():
    digit = {"type": "int", "domain": [[0, 9]]}
    file = {
        "variables": {"x": digit, "y": digit, "z": digit, "b": {"type": "bool"}},
        "arrays": {"k": {"a": [1, 1, -1]}},
        "constraints": [
            {"id": "int_lin_le", "args": ["k", ["x", "y", "z"], 0]},
            {"id": "int_le_reif", "args": ["x", "y", "b"], "defines": "b"},
        ],
        "output": ["x", "y", "z"],
        "solve": {"method": "maximize", "objective": "x"},
        "version": "1.0",
    }
    assert list(flatzinc(json.dumps(file, indent=1))) == list(flatzinc(SUM))
    with pytest.raises(InputError, match="unknown key 'cuts'"):
        flatzinc(json.dumps(file | {"cuts": []}))


def test_a_user_says_what_a_builtin_means(tmp_path):
    (source,) = re.findall(r"```py\n(def .*?)```", (ROOT / "docs/minizinc.md").read_text(), re.S)
    (tmp_path / "own.py").write_text(source)
    model = "var 0..9: x; var 0..9: y; constraint my_at_most(9, [x, y, 2]); solve satisfy;"
    (tmp_path / "m.fzn").write_text(model)
    (tmp_path / "run.log").write_text("x>=3 -> y<=4\nx>=3 -> y<=3\n")
    words = "check-trace", "run.log", "--model", "m.fzn"
    assert "my_at_most" in run(*words, cwd=tmp_path).stderr
    answer = json.loads(run(*words, "--builtins", "own.py", "--json", cwd=tmp_path).stdout)
    assert [failure["line"] for failure in answer["failures"]] == [2]


@pytest.mark.skipif(not SHARED.is_dir(), reason="no ../shared")
def test_each_log_of_chuffed_has_its_false_lines():
    for name, wanted in json.loads((SHARED / "expected.json").read_text()).items():
        verdict = check_trace(SHARED / name, model=load_instance(SHARED / wanted["model"]))
        assert [failure.line for failure in verdict.failures] == wanted["false_lines"], name
        assert not verdict.undecided, name
    for name, first in (("head_alldiff_bounds", [2]), ("rcpsp", [])):
        model = load_instance(SHARED / f"{name}.fzn")
        verdict = check_trace(SHARED / f"stock-{name}.implication-log.csv", model=model)
        assert [failure.line for failure in verdict.failures[:1]] == first


def test_reports_use_the_models_names_and_the_json_those_of_flatzinc(tmp_path):
    a, b = "X_INTRODUCED_1_", "X_INTRODUCED_11_"
    (tmp_path / "m.fzn").write_text(
        f"var 0..9: {a}; var 0..9: {b}; array [1..2] of var int: s :: output_array([1..2]) "
        f"= [{a},{b}]; constraint fzn_disjunctive(s,[3,4]); solve satisfy;"
    )
    (tmp_path / "run.log").write_text("s[1]>=0 s[1]<=4 s[2]>=0 -> s[2]>=3\n")
    words = "check-trace", "run.log", "--model", "m.fzn"
    shown = run(*words, "--report", "r.html", cwd=tmp_path).stdout
    for text in (shown, (tmp_path / "r.html").read_text()):
        assert "X_INT" not in text
        assert "claimed: s[2]" in text
    assert "s[1]<=3 in place of s[1]<=4" in shown
    assert json.loads(run(*words, "--json", cwd=tmp_path).stdout)["failures"][0]["lit"] == f"{b}>=3"


def test_a_long_error_of_minizinc_keeps_its_cause(tmp_path):
    program("minizinc")
    (tmp_path / "m.mzn").write_text(f'constraint assert(false, "the cause {"and so on " * 99}");')
    with pytest.raises(InputError, match="the cause"):
        load_instance(tmp_path / "m.mzn", solver="gecode")


@pytest.mark.parametrize("name", ["log1.0", "log1", "log2", "log_1.0", "log", "n3", "n", "end"])
@pytest.mark.parametrize("definition", ["e <-> x>=3", "e = 0*x"])
def test_no_id_of_the_log_takes_the_place_of_a_constraint(name, definition):
    model = model_of(
        var("x", 0, 9), con(name, "clause", lits=["x>=5"]), step("objective", sense="min", var="x")
    )

    def verdict(*lines):
        log = "\n".join([f"define: {definition}", *lines, ""])
        return check_trace(io.BytesIO(log.encode()), model=model).verdict

    assert verdict("solution: x=0 e=0", "end: feasible") == "invalid"
    assert verdict("solution: x=5", "nogood: x<=4", "end: optimal") == "valid"
