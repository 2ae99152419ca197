"""`solve` and `check-trace` as processes."""

import json
import os
import subprocess
import time

import pytest
from support import (
    CASES,
    END,
    HEADER,
    argv,
    encode,
    interrupt,
    lemma,
    run,
    start,
    too_hard,
    var,
)

from lcgcheck.checker import check_trace

UNSOUND = ("--explain", "detectable-precedences=lifted-window")
needs_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


def piped(*solving, checking=()):
    with subprocess.Popen(
        argv("solve", *solving, "--trace", "-"), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as solver:
        return run("check-trace", "-", *checking, stdin=solver.stdout)


def test_the_main_job_through_a_pipe():
    checked = piped("jobshop:5x5:1", checking=["--model", "jobshop:5x5:1"])
    assert checked.returncode == 0
    assert checked.stdout.splitlines()[-1].startswith(
        "valid: every step is confirmed, and so is the claim"
    )


def test_the_lifted_window_is_refused_once_with_a_schedule():
    checked = piped(*UNSOUND)
    assert checked.returncode == 1
    assert checked.stdout.count("bad explanation, rule detectable-precedences") == 1
    assert all(part in checked.stdout for part in ("witness", "^ claimed: ", "more of this kind"))


def test_solve_prints_one_json_object_and_warns_of_an_unsound_choice():
    solved = run("solve", "jobshop:3x3:1", "--json", *UNSOUND)
    answer = json.loads(solved.stdout)
    assert set(answer) == {"status", "objective", "bound", "values", "stats"}
    assert set(answer["stats"]) == {
        "seconds",
        "decisions",
        "conflicts",
        "propagations",
        "arcs",
        "mean_lbd",
        "mean_nogood_length",
    }
    assert answer["objective"] == answer["values"]["makespan"]
    assert "lifted-window is unsound" in solved.stderr


@pytest.mark.parametrize(
    ("name", "code", "verdict"),
    [
        ("whole-proof.good", 0, "valid"),
        ("lifted-window.bad", 1, "invalid"),
        ("unknown-record", 2, "error"),
        ("no-end", 3, "incomplete"),
    ],
)
def test_exit_codes(name, code, verdict):
    checked = run("check-trace", CASES / f"{name}.jsonl", "--json")
    assert (checked.returncode, json.loads(checked.stdout)["verdict"]) == (code, verdict)


@pytest.mark.parametrize(
    "arguments",
    [
        ["missing"],
        ["--rules", "x"],
        ["--time-limit", "nan"],
        ["--explain", "x"],
        ["jobshop:3:1"],
        ["--plugin", "missing.py"],
    ],
)
def test_bad_input_is_one_line_and_overwrites_nothing(tmp_path, arguments):
    (tmp_path / "old").write_text("precious")
    solved = run("solve", *arguments, "--trace", "old", cwd=tmp_path)
    assert (solved.returncode, solved.stdout, solved.stderr.count("\n")) == (2, "", 1)
    assert (tmp_path / "old").read_text() == "precious"


@pytest.mark.parametrize("instance", [[], ["shop"], ["./shop"]])
def test_an_instance_is_never_overwritten(tmp_path, instance):
    (tmp_path / "shop").write_text("1 1\n0 5\n")
    assert run("solve", *instance, "--trace", "shop", cwd=tmp_path).returncode == 2
    assert (tmp_path / "shop").read_text() == "1 1\n0 5\n"


def test_an_earlier_trace_is_overwritten(tmp_path):
    assert [run("solve", "--trace", tmp_path / "t.gz").returncode for _ in range(2)] == [0, 0]


def test_no_error_gets_into_a_trace_on_standard_output():
    solved = run("solve", "missing", "--trace", "-", "--json")
    assert (solved.returncode, solved.stdout) == (2, "")
    assert json.loads(solved.stderr.splitlines()[-1])["status"] == "error"


@needs_full_disk
def test_a_full_disk_is_a_clear_error():
    solved = run("solve", "--trace", "/dev/full")
    assert solved.returncode == 2
    assert solved.stderr.endswith("/dev/full: cannot write the trace: No space left on device\n")
    with open("/dev/full", "w") as full:
        assert run("check-trace", CASES / "whole-proof.good.jsonl", stdout=full).returncode == 2
        assert run("solve", *UNSOUND, stderr=full).returncode == 0


def test_a_closed_pipe_is_a_clear_error():
    reading, writing = os.pipe()
    os.close(reading)
    solved = run("solve", "--trace", "-", stdout=writing)
    os.close(writing)
    assert solved.returncode == 2
    assert solved.stderr.endswith("cannot write the trace: its reader closed the pipe\n")


def test_ctrl_c_leaves_an_honest_trace(tmp_path):
    trace = tmp_path / "trace"
    with start(
        "solve", "jobshop:15x15:1", "--trace", trace, "--trace-level", "proof", "--json"
    ) as solver:
        answer = interrupt(solver, lambda: trace.exists() and b'"solution"' in trace.read_bytes())
    verdict = check_trace(trace)
    assert (answer["status"], verdict.verdict) == ("feasible", "valid")
    assert (verdict.claim.objective, verdict.claim.bound) == (answer["objective"], answer["bound"])


def test_ctrl_c_reaches_z3():
    padding = b" " * 2**20 + b"\n"  # once this is written, the checker has started
    with start("check-trace", "-", "--json") as checker:
        checker.stdin.write(padding + encode(HEADER, *too_hard(), END))
        checker.stdin.flush()
        time.sleep(1)
        assert interrupt(checker, lambda: True)["verdict"] == "incomplete"


def test_text_from_a_trace_stays_text(tmp_path):
    step = lemma("a[bold]>=1", "") | {"rule": "[red]x[/]\x1b[2J:smile:"}
    (tmp_path / "t").write_bytes(encode(HEADER, var("a[bold]"), step, END))
    shown = run("check-trace", tmp_path / "t").stdout
    assert "rule [red]x[/]\\x1b[2J:smile:" in shown
    assert "a[bold]=" in shown


@pytest.mark.parametrize("command", ["solve", "check-trace", "fuzz-solver"])
def test_help_and_version(command):
    assert "Examples:" in run(command, "--help").stdout
    assert run(command, "--version").stdout.endswith(("(compiled)\n", "(interpreted)\n"))
