"""A run that is stopped or refused early. A pipe that stays open is a file that never ends."""

import json
import signal
import subprocess
from contextlib import contextmanager

import pytest
from support import argv, flatzinc, run, traced, wait_until

from lcgcheck.checker import check_trace
from lcgcheck.models import sizes
from lcgcheck.solver import Options, loading, solve
from lcgcheck.traces import InputError, ModelBuilder, load_instance

ENDLESS = "var 0..1000000000: x :: output_var; solve satisfy;"


@contextmanager
def in_background(*words):
    """As a script's `&` starts it."""
    with subprocess.Popen(
        argv(*words),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def older(tmp_path):
    (tmp_path / "t").write_bytes(traced(load_instance("jobshop:2x2:1"))[1])
    return tmp_path / "t"


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (("fzn-lcgcheck", "-t", 100), "=====UNKNOWN====="),
        (("solve", "--time-limit", 0.1), "unknown: stopped before any solution"),
    ],
)
def test_a_time_limit_covers_reading(older, words, status):
    with in_background(*words, "-", "--trace", older) as process:
        assert process.wait(120) == 0
        assert process.stdout.readline().strip() == status
    assert check_trace(older).verdict == "incomplete"


def test_a_time_limit_covers_loading(monkeypatch, older):
    monkeypatch.setitem(loading.POSTS, "linear", lambda *_: wait_until(lambda: False))
    model = load_instance("jobshop:3x3:1")
    assert solve(model, Options(time_limit=0.1), trace=older).status == "unknown"
    verdict = check_trace(older, model=model)
    assert (verdict.verdict, verdict.claim.status) == ("valid", "unknown")
    assert signal.getsignal(signal.SIGALRM) is signal.SIG_DFL


def test_sigterm_while_reading(older):
    with in_background("fzn-lcgcheck", "-", "--trace", older) as process:
        process.stdin.write(" " * 2**20)  # once this is written, it has started
        process.stdin.flush()
        process.terminate()
        assert (process.wait(120), process.stdout.read()) == (0, "=====UNKNOWN=====\n")
    assert check_trace(older).verdict == "incomplete"


def test_sigterm_while_searching(tmp_path):
    (tmp_path / "m").write_text(ENDLESS)
    with in_background("fzn-lcgcheck", "-a", tmp_path / "m") as process:
        process.stdout.readline()
        process.terminate()
        assert process.stdout.read().endswith("-" * 10 + "\n")
        assert process.wait(120) == 0


def test_sigterm_leaves_an_honest_trace(tmp_path):
    trace = tmp_path / "t"
    words = "solve", "jobshop:15x15:1", "--trace", trace, "--trace-level", "proof", "--json"
    with in_background(*words) as process:
        wait_until(lambda: trace.exists() and b'"solution"' in trace.read_bytes())
        process.terminate()
        assert json.loads(process.stdout.read())["status"] == "feasible"
    assert check_trace(trace).verdict == "valid"


def test_an_optimisation_stops_after_so_many_solutions():
    text = """array [1..6] of var 0..9: x :: output_array([1..6]); var 0..999: sum;
        constraint fzn_all_different_int(x);
        constraint int_lin_eq([3,1,4,1,5,9,-1],[x[1],x[2],x[3],x[4],x[5],x[6],sum],0);
        solve maximize sum;"""
    every = run("fzn-lcgcheck", "-", "-a", input=text).stdout.splitlines()
    assert len(every) > 5
    assert run("fzn-lcgcheck", "-", "-n", 2, input=text).stdout.splitlines() == every[:4]


@pytest.mark.parametrize("words", [("solve", "missing"), ("fzn-lcgcheck", "m", "-t", "soon")])
def test_a_refusal_says_that_an_older_trace_is_left(older, words):
    before, ran = older.read_bytes(), run(*words, "--trace", older)
    assert ran.stderr.endswith(f"{older} is still the trace of an earlier run\n")
    assert older.read_bytes() == before


def test_an_upper_bound_keeps_the_name_in_the_header():
    header = json.loads(traced(load_instance("jobshop:2x2:1"), upper_bound=9)[1].splitlines()[0])
    assert (
        header["instance"] == "jobshop:2x2:1: a job shop, 2 jobs on 2 machines, with makespan <= 9"
    )


@pytest.mark.parametrize(
    ("item", "noun"), [("var bool: x;", "variables"), ("constraint f(x);", "constraints")]
)
def test_flatzinc_is_counted_before_it_is_parsed(monkeypatch, item, noun):
    monkeypatch.setattr(sizes, f"MAX_{noun.upper()}", 3)
    with pytest.raises(InputError, match=f"line 5: the model has more than 3 {noun}"):
        flatzinc(f"var bool: alias = x; ?; % {item}\n" + f"{item}\n" * 9)


def test_the_builder_refuses_the_first_one_too_many(monkeypatch):
    monkeypatch.setattr(sizes, "MAX_VARIABLES", 1)
    build = ModelBuilder()
    build.boolean("a")
    with pytest.raises(InputError, match="more than 1 variables"):
        build.boolean("b")


def test_too_many_pairs_are_refused_before_any_is_made(monkeypatch):
    monkeypatch.setattr(loading, "post_disjunctive", None)
    with pytest.raises(InputError, match="at most 1,000,000 variables"):
        solve(load_instance("jobshop:1000x3:1"))
