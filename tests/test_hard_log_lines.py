"""Lines of a log that no one constraint implies at once, and lines with numbered literals."""

import io
import itertools
import json
import signal
import subprocess
import time
from random import Random

import pytest
from support import ROOT, failures, flatzinc, minizinc_version, program, run, start

from lcgcheck.checker import check_trace
from lcgcheck.checker.logs import assistance, hard_lines, helpers
from lcgcheck.solver import assistant, solve
from lcgcheck.traces import InputError, OutputError, load_instance

SHARED = ROOT.parent / "shared" / "failing"
CHAIN = """var 0..5: a; var 0..5: b; var 0..5: c; var 0..5: d;
constraint int_lt(a, b); constraint int_lt(b, c); constraint int_lin_le([1, 1], [c, d], 7);
solve minimize c;"""
PAIR = """var 1..2: x :: output_var; var 1..2: y :: output_var; constraint int_ne(x, y);
solve satisfy;"""
MACHINE = """var 0..20: s; var 0..20: t; var 0..20: u;
constraint fzn_disjunctive_strict([s, t, u], [3, 4, 5]); solve satisfy;"""


def checked(log, model=CHAIN, **options):
    return check_trace(io.BytesIO(log.encode()), model=flatzinc(model), **options)


def pigeons(holes, more=""):
    """One pigeon too many, if `on` is true."""
    names = [f"p{k}" for k in range(holes + 1)]
    items = [f"var 1..{holes}: {x};" for x in names] + ["var bool: on; var 0..9: x; var 0..9: y;"]
    items += [f"constraint int_ne_imp({p}, {q}, on);" for p, q in itertools.combinations(names, 2)]
    return "\n".join([*items, "constraint int_le(x, y);", more, "solve satisfy;"])


@pytest.fixture
def slow_start(monkeypatch):
    """The solver gives up at once in a line's first round."""
    first, *later = hard_lines.ROUNDS
    monkeypatch.setattr(hard_lines, "ROUNDS", (first._replace(conflicts=-1), *later))


def needs(verdict):
    return {need: count for need, count in verdict.log.needed.items() if count}


@pytest.mark.parametrize(
    "log",
    [
        "a>=2 -> b>=3\nb>=3 -> c>=4\na>=2 -> c>=4\n",  # PySAT
        "c<=3 b>=3 -> false\na>=2 -> b>=3\nc<=3 a>=2 -> false\n",  # a conflict analysis
    ],
)
def test_a_learned_clause_follows_from_earlier_lines(log):
    verdict = checked(log, strict=True)
    assert (verdict.verdict, needs(verdict)["earlier lines"]) == ("valid", 1)


def test_an_explanation_that_chuffed_passes_over_is_restored():
    digits = "".join(f"var 1..3: {x};" for x in "wxyz")
    model = f"""{digits} constraint fzn_all_different_int([x, y, z]);
    constraint int_lin_le([-1, -1, 1], [y, z, w], -2); solve satisfy;"""
    log = "1,false, y<=2 z<=2 w>=3\n1,y<=2, y!=3\n1,z<=2, z!=3\n1,y!=3, x==3\n2,false, x==3 w>=3\n"
    assert needs(checked(log, model))["earlier lines"] == 1


def test_a_bound_may_pass_the_holes_that_an_element_leaves():
    model = """var 1..3: i; var 0..99: v; var 0..99: w; constraint int_le(w, v);
    constraint array_int_element(i, [0, 40, 99], v); solve satisfy;"""
    assert needs(checked("w>=1 -> v>=40\n", model)) == {"root facts": 1}


def test_a_false_line_is_no_premise():
    verdict = checked("c<=3 b>=2 -> false\na>=1 -> b>=2\nc<=3 a>=1 -> false\n")
    assert failures(verdict) == [(1, "explanation"), (3, "explanation")]


def test_the_solver_proves_what_takes_a_search():
    verdict = checked("-> ~on\n", pigeons(5))
    assert (verdict.verdict, needs(verdict)) == ("valid", {"whole model": 1})


@pytest.mark.parametrize("lie", [False, dict.fromkeys("abcd", 0), {"a": 0, "b": 1, "c": 2, "d": 0}])
def test_the_solver_is_not_trusted(monkeypatch, lie):
    monkeypatch.setattr(assistant.Assistant, "solve", lambda *_: lie)
    verdict = checked("a>=2 -> c>=4\na>=2 -> c>=5\n")
    assert (failures(verdict), verdict.undecided) == ([(2, "explanation")], [])


def test_the_solvers_proofs_cite_whole_lines(monkeypatch):
    monkeypatch.setattr(assistance.Assistance, "ask_z3", lambda *_: None)
    log = "p0!=9 p0=1 p1!=1 -> ~on\np0!=9 p0=1 -> ~on\n-> ~on\n"
    assert checked(log, pigeons(4)).verdict == "valid"


def test_an_assumed_range_proves_nothing():
    model = "var int: x; var int: y; var int: z; constraint int_lt(x, y); constraint int_lt(y, z);"
    verdict = checked(f"-> x<={10**12 - 2}\nx>=1 -> z>=3\n", model + "solve satisfy;")
    assert failures(verdict) == [(1, "explanation")]


def test_a_hard_line_starves_no_other_and_a_time_limit_keeps_what_was_found():
    verdict = checked("-> ~on\nx>=1 -> y>=2\nx>=1 -> y>=1\n", pigeons(16), time_limit=5)
    assert (verdict.verdict, failures(verdict)) == ("invalid", [(2, "explanation")])
    assert verdict.log.unchecked + len(verdict.undecided) == 1


def test_the_query_timeout_bounds_a_whole_line():
    verdict = checked("-> ~on\n", pigeons(16), query_timeout=1)
    assert (verdict.verdict, verdict.undecided[0].line) == ("incomplete", 1)


def test_a_line_that_waits_gains_nothing_from_a_later_bound(slow_start):
    model = pigeons(4).replace("solve satisfy", "solve maximize x")
    log = "x<=5 -> ~on\nbound: x>=6\nx<=5 -> ~on\nx<=5 -> y>=9\n"
    assert checked(log, model).verdict == "valid"
    freed = model.replace("constraint int_ne_imp(p0, p1, on);", "")
    assert failures(checked(log, freed)) == [(1, "explanation")]


@pytest.mark.parametrize("ending", ["limit", "signal"])
def test_a_failure_is_printed_while_the_solver_still_runs(tmp_path, ending):
    (tmp_path / "m.fzn").write_text(CHAIN)
    limit = ["--time-limit", "4"] * (ending == "limit")
    with start("check-trace", "-", "--model", tmp_path / "m.fzn", *limit) as process:
        process.stdin.write(b"a>=1 -> b>=2\na>=1 -> b>=3\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"Line 2: bad explanation\n"
        if ending == "signal":
            time.sleep(0.5)
            process.send_signal(signal.SIGTERM)
        assert process.wait(timeout=60) == (1 if ending == "limit" else 130)
        rest = process.stdout.read().decode()
    assert "invalid: one failure, at line 2. Not all was checked" in rest
    assert "Line 2" not in rest


def test_few_failures_are_printed_and_few_variables(tmp_path):
    (tmp_path / "m.fzn").write_text(pigeons(40))
    log = "".join(f"x>={k} -> y>={k + 1}\n" for k in range(9))
    shown = run("check-trace", "-", "--model", tmp_path / "m.fzn", input=log).stdout
    assert shown.count("witness  ") == 2
    assert "7 more of this kind" in shown
    assert "p3=" not in shown


def test_an_error_keeps_what_was_found(tmp_path):
    with pytest.raises(InputError, match="line 2") as raised:
        checked("a>=1 -> b>=3\nSegmentation fault\n")
    assert failures(raised.value.verdict) == [(1, "explanation")]
    with pytest.raises(OutputError) as raised:
        checked("a>=1 -> b>=3\n", report=tmp_path / "no" / "page.html")
    assert failures(raised.value.verdict) == [(1, "explanation")]
    (tmp_path / "m.fzn").write_text(CHAIN)
    words, log = ["check-trace", "-", "--model", tmp_path / "m.fzn"], "a>=1 -> b>=3\nSegmentation\n"
    said = json.loads(run(*words, "--json", input=log).stdout)
    assert (said["verdict"], said["line"], said["failures"][0]["line"]) == ("error", 2, 1)
    assert "Line 1: bad explanation" in run(*words, input=log).stdout


@pytest.mark.parametrize(
    ("log", "lines"),
    [
        ("a>=2 -> c>=4", [1]),
        ("a>=2 -> c>=4\na>=2 -> b>=3\nb>=3 -> c>=4", [1]),
        ("a>=2 -> c>=4 rule:learned\nnogood: a>=1 c<=2", []),
        ("-> c>=2\n-> b>=1\nd>=5 -> c<=2", []),
    ],
)
def test_a_strict_line_follows_from_one_constraint(log, lines):
    assert [failure.line for failure in checked(log + "\n", strict=True).failures] == lines
    assert checked(log + "\n").verdict == "valid"


def test_a_strict_line_is_wrong_even_where_there_is_no_solution():
    model = pigeons(3, "constraint bool_clause([on], []);")
    assert checked("x>=1 -> y>=2\n", model).verdict == "valid"
    assert failures(checked("x>=1 -> y>=2\n", model, strict=True)) == [(1, "explanation")]


@pytest.mark.parametrize("strict", [False, True])
def test_no_limit_on_the_root_blames_a_line(strict):
    model = """var 0..5000: w; var 0..5000: x; var 0..5000: y; var 0..5000: z;
    constraint int_eq(y, z); constraint int_eq(x, y); constraint int_eq(w, x);
    constraint int_ne(w, 5); solve satisfy;"""
    by = "" if strict else " by:1"
    verdict = checked(f"y>=5 -> z>=6{by}\ny>=6 -> z>=7{by}\n", model, strict=strict)
    assert (failures(verdict), verdict.undecided) == ([(2, "explanation")], [])


@pytest.mark.parametrize(
    ("earlier", "verdict"),
    [("nogood: on", "valid"), ("on -> @1\n@1 -> false", "valid"), ("on ? -> false", "incomplete")],
)
@pytest.mark.parametrize("strict", [False, True])
def test_no_line_is_blamed_while_an_earlier_one_is_open(slow_start, earlier, verdict, strict):
    model = pigeons(4, "constraint int_lin_le([1, -9], [y, on], 0);")
    by = "" if strict else " by:12"
    assert checked(f"{earlier}\n-> y<=0{by}\n", model, strict=strict).verdict == verdict


def test_the_report_lists_idle_constraints_and_reasons_that_never_hold():
    log = "a>=1 -> b>=2\na>=1 false -> b>=5\na>=6 -> b>=5\na>=3 a<=2 -> b>=5\na>=3 a<=2 -> false\n"
    summary = checked(log).log
    assert (summary.unused, summary.impossible) == (["c2", "c3"], [2, 3, 4])
    assert summary.unused_kinds == ["int_lin_le"]


def test_unnamed_lines_are_accepted_only_on_request():
    log = "a>=1 ? -> b>=5\na>=1 -> b>=2\n"
    assert checked(log).verdict == "incomplete"
    assert (checked(log, allow_unnamed=True).verdict, checked(log).log.unnamed) == ("valid", 1)
    assert checked("? -> b>=5\n", allow_unnamed=True).verdict == "incomplete"
    assert checked(log + "a>=1 -> b>=3\n", allow_unnamed=True).verdict == "invalid"


@pytest.mark.parametrize(
    ("log", "verdict", "lines"),
    [
        ("a>=2 -> @1\n@1 -> c>=4", "valid", []),
        ("a>=2 -> @1\n@1 -> c>=5", "invalid", [1, 2]),
        ("a>=2 -> @1\n@1 -> ~@2\nc<=3 -> @2\nc<=4 d>=0 -> @2", "invalid", [1, 2, 4]),
        ("1,UNKNOWN_LITERAL (7), a>=2\n2,UNKNOWN_LITERAL (6), c<=4", "invalid", [1, 2]),
        ("a>=2 -> UNKNOWN_LITERAL (7)\nUNKNOWN_LITERAL (7) -> c>=4", "valid", []),
        ("@1 -> c>=5\na>=1 -> b>=2", "incomplete", []),  # nothing says when @1 is true
        ("a>=2 -> @1\nbound: c<=4\n@1 -> c<=4\n@1 -> a<=2", "valid", []),
    ],
)
def test_numbered_literals_are_resolved_away(log, verdict, lines):
    found = checked(log + "\n")
    assert (found.verdict, [failure.line for failure in found.failures]) == (verdict, lines)


def test_chuffeds_literal_for_the_current_value_is_not_judged():
    log = "1,false, true a=fixed b=fixed\n1,a=fixed, a>=1 a<=1\n2,b>=2, a>=1\n"
    verdict = checked(log)
    assert (verdict.verdict, verdict.log.unnamed) == ("incomplete", 2)


def test_chuffed_calls_a_constant_after_its_array():
    model = CHAIN.replace("constraint", "array [1..1] of var bool: on = [true]; constraint", 1)
    assert checked("1,b>=2, on=true a>=1\n", model).verdict == "valid"
    assert checked("1,b>=3, on=true a>=1\n", model).verdict == "invalid"


@pytest.mark.parametrize(("pushed", "verdict"), [(3, "valid"), (4, "invalid")])
def test_a_machines_literal_is_taken_for_an_edge(pushed, verdict):
    log = f"s<=3 t>=0 -> @1\n@1 s>=0 -> t>={pushed}\n@1 t<=9 -> s<=6\n"
    assert checked(log, MACHINE).verdict == verdict


def test_a_wrong_guess_at_an_edge_blames_no_line():
    log = "s>=10 t<=2 -> @1\n@1 s>=0 -> t<=2\n"
    assert checked(log, MACHINE).verdict == "incomplete"
    assert checked(log + "u>=9 -> @1\n", MACHINE).verdict == "invalid"


@pytest.mark.parametrize("seed", range(12))
def test_numbered_lines_against_brute_force(seed):
    random = Random(seed)
    points = [dict(zip("abcd", p, strict=True)) for p in itertools.product(range(6), repeat=4)]
    solutions = [p for p in points if p["a"] < p["b"] < p["c"] and p["c"] + p["d"] <= 7]

    def bound():
        return f"{random.choice('abcd')}{random.choice(['>=', '<='])}{random.randint(0, 5)}"

    def numbered():
        return f"{random.choice(['', '~'])}@{random.randint(1, 2)}"

    lines = [[bound(), bound(), *{numbered() for _ in range(2)}] for _ in range(5)]
    lines += [[bound(), bound(), own] for own in ("@1", "~@1", "@2", "~@2")]
    broken = " or ".join(f"({' and '.join(line)})" for line in lines)
    code = compile(broken.replace("~", "not ").replace("@", "u"), "", "eval")
    meanings = [{"u1": one, "u2": two} for one in (False, True) for two in (False, True)]
    is_false = any(all(eval(code, {}, p | own) for own in meanings) for p in solutions)
    verdict = checked("".join(f"{' '.join(line)} -> false\n" for line in lines), diagnose=False)
    assert verdict.verdict == ("invalid" if is_false else "valid")


def test_blocked_solutions():
    log = "block: x=1 y=2\nx=1 -> y!=2\nblock: x=2 y=1\nend: exhausted\n"
    verdict = checked(log, PAIR)
    assert (verdict.verdict, verdict.listed) == ("valid", 2)
    assert failures(checked("x=1 -> y!=2\nblock: x=1 y=2\n", PAIR)) == [(1, "explanation")]
    assert failures(checked("block: x=1 y=2\nend: exhausted\n", PAIR)) == [(2, "explanation")]
    assert failures(checked("block: x=1 y=1\n", PAIR)) == [(1, "solution")]
    with pytest.raises(InputError, match="at least one variable"):
        checked("block:\nend: exhausted\n", PAIR)


def test_chuffeds_blocked_solutions_need_a_flag():
    log = "1,false, x==1 y==2\n1,x!=1, y==2\n"
    assert checked(log, PAIR).verdict == "incomplete"
    assert checked(log, PAIR, all_solutions=True).verdict == "valid"
    assert checked("1,x!=2, y==1\n" + log, PAIR, all_solutions=True).verdict == "invalid"


def test_a_witness_meets_the_definitions():
    log = "-> b>=2\ndefine: f = a + 1\ndefine: e <-> f>=2\ne -> b>=2\nf>=1 -> b>=2\n"
    verdict = checked(log)
    assert failures(verdict) == [(1, "explanation"), (5, "explanation")]
    assert verdict.failures[1].witness["f"] == verdict.failures[1].witness["a"] + 1


@pytest.mark.parametrize("false_line", [None, 90_000])
def test_helpers_change_no_verdict(tmp_path, monkeypatch, false_line):
    monkeypatch.setattr(helpers, "LEAD", 0)
    lines = [f"x>={k % 500} -> y>={k % 500 + (k == false_line)}\n" for k in range(1, 100_000)]
    lines[80_000] = "x>=777 -> y>=777\n"
    (tmp_path / "run.log").write_text("".join(lines))
    model = flatzinc("var 0..999: x; var 0..999: y; constraint int_le(x, y); solve satisfy;")
    alone, shared = (check_trace(tmp_path / "run.log", model=model, jobs=n) for n in (1, 2))
    assert alone.to_json() == shared.to_json()
    assert [failure.line for failure in shared.failures] == [false_line] * bool(false_line)


@pytest.mark.parametrize("flags", [[], ["-a"]])
def test_the_real_chuffed_on_a_job_shop(tmp_path, flags):
    if minizinc_version() < (2, 8):
        pytest.skip("this release of Debian has no Chuffed")
    durations = Random(1).choices(range(1, 6), k=12)
    items = [f"var 0..17: s{k}{' :: output_var' * (k < 2)};" for k in range(12)]
    items += [f"constraint int_lin_le([1,-1],[s{k},s{k + 4}],-{durations[k]});" for k in range(8)]
    for tasks in ([0, 5, 10, 3], [1, 6, 11, 4], [2, 7, 8, 9]):
        starts, lengths = ",".join(f"s{k}" for k in tasks), [durations[k] for k in tasks]
        items.append(f"constraint chuffed_disjunctive_strict([{starts}],{lengths});")
    goal = "satisfy" if flags else "minimize s11"
    (tmp_path / "m.fzn").write_text("\n".join([*items, f"solve {goal};"]))
    words = [program("fzn-chuffed"), *flags, "--print-implications", "m.fzn"]
    subprocess.run(words, cwd=tmp_path, check=True, capture_output=True)
    log, model = tmp_path / "implication-log.csv", load_instance(tmp_path / "m.fzn")
    verdict = check_trace(log, model=model, all_solutions=bool(flags), allow_unnamed=True)
    assert (verdict.verdict, verdict.log.lines > 0) == ("valid", True)


@pytest.mark.skipif(not SHARED.is_dir(), reason="no ../shared")
def test_each_shared_log_has_its_answer():
    for row in json.loads((SHARED / "logs.json").read_text()):
        log, _, model, *flags = row["args"].split()
        options = {"prefix": flags[1]} if flags[1:] else {"skip_other_output": bool(flags)}
        try:
            found = check_trace(SHARED / log, model=load_instance(SHARED / model), **options)
            word = found.verdict
        except InputError as error:
            found, word = error.verdict, "error"
        lines = [failure.line for failure in found.failures]
        assert (word in row["verdict"], lines) == (True, row.get("lines", lines)), row
    model = load_instance(SHARED / "shop6-70.fzn")
    log = SHARED / "shop6-70.implication-log.csv"
    verdict = check_trace(log, model=model, solution=solve(model).values)
    assert {96, 265} <= {failure.node for failure in verdict.failures}
