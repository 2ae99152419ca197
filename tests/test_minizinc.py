"""The solver under the real MiniZinc."""

import json
import os
import shlex
import subprocess
import sys

import pytest
from support import ROOT, argv, minizinc_version, program, run

import lcgcheck
from lcgcheck.checker import check_trace
from lcgcheck.solver import solve
from lcgcheck.traces import TraceReader, load_instance
from lcgcheck.traces.records import Disjunctive

EXAMPLES = ROOT / "docs" / "examples"
DONE = "=" * 10


@pytest.fixture
def environment(tmp_path):
    """In it the solver is registered, with the command that the tests are running."""
    environment = os.environ | {"HOME": str(tmp_path)}
    assert run("fzn-lcgcheck", "--register", env=environment).returncode == 0
    command, path = tmp_path / "command", tmp_path / ".minizinc/solvers/lcgcheck.msc"
    command.write_text(f'#!/bin/sh\nexec {shlex.join(argv("fzn-lcgcheck"))} "$@"\n')
    command.chmod(0o755)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"executable": str(command)}))
    return environment


@pytest.fixture
def minizinc(tmp_path, environment):
    def call(*words, text=None, solver="lcgcheck"):
        (tmp_path / "model.mzn").write_text(f'include "globals.mzn";\n{text}')
        words = [program("minizinc"), "--solver", solver, *words, *(["model.mzn"] if text else [])]
        return subprocess.check_output(words, cwd=tmp_path, env=environment, text=True, timeout=120)

    return call


def shop_data(model):
    machines = [c for c in model.constraints.values() if isinstance(c, Disjunctive)]
    tasks = sorted(
        (start, index, p)
        for index, machine in enumerate(machines)
        for start, p in zip(machine.starts, machine.durations, strict=True)
    )
    _, routes, durations = map(list, zip(*tasks, strict=True))
    jobs, width = len(tasks) // len(machines), len(machines)
    shape = f"array2d(1..{jobs}, 1..{width},"
    tables = f"job_task_machine={shape}{routes}); job_task_duration={shape}{durations});"
    return f"n_jobs={jobs}; n_machines={width}; {tables}"


def solved(minizinc, folder, name, *data):
    """The output, and the types of constraint in its trace, which must be valid."""
    output = minizinc(EXAMPLES / f"{name}.mzn", *data, "--trace", "t.jsonl", "--fzn", "m.fzn")
    verdict = check_trace(folder / "t.jsonl", model=load_instance(folder / "m.fzn"))
    assert (verdict.verdict, verdict.claim.status) == ("valid", "optimal")
    assert output == f"makespan = {verdict.claim.objective};\n----------\n{DONE}\n"
    types = {c.type for c in TraceReader(folder / "t.jsonl").model.constraints.values()}
    return verdict.claim.objective, types - {"linear", "clause", "maximum"}


@pytest.mark.parametrize(("name", "whole"), [("jobshop", "disjunctive"), ("project", "cumulative")])
def test_an_example_has_gecodes_optimum(minizinc, tmp_path, name, whole):
    optimum, types = solved(minizinc, tmp_path, name, EXAMPLES / f"{name}.dzn")
    files = [EXAMPLES / f"{name}.{suffix}" for suffix in ("mzn", "dzn")]
    assert minizinc("-G", "std", *files, solver="gecode").startswith(f"makespan = {optimum};")
    assert types == {whole}


def test_a_generated_shop(minizinc, tmp_path):
    model = load_instance("jobshop:6x6:1")
    assert (
        solved(minizinc, tmp_path, "jobshop", "-D", shop_data(model))[0] == solve(model).objective
    )


def test_the_known_optima(minizinc, tmp_path, instances):
    ft06 = shop_data(load_instance(instances / "jobshop/ft06"))
    assert solved(minizinc, tmp_path, "jobshop", "-D", ft06)[0] == 55
    assert solved(minizinc, tmp_path, "project", instances / "rcpsp/J30_1_1.dzn")[0] == 43


@pytest.mark.parametrize(
    "constraint",
    [
        "all_different([x, y, z]) /\\ x + y = z",
        "disjunctive([x, y, 0], [2, z, 1]) /\\ x < -1",
        "disjunctive_strict([x, y], [2, z]) /\\ y = 0",
        "let { var 0..2: p = z } in cumulative([x, 0, 1], [2, p, 1], [1, 2, p], y) /\\ x > 0",
        "x * y = z + 1",
        "x div y = z /\\ x < 0",
        "x mod y = z /\\ y < 0",
        "pow(y, 2) = abs(x) /\\ z = min([x, y, 1])",
        "[x, 2, y][z] = -1 /\\ xorall([x > 0, y > 0, x = y])",
        "table([x, y], [| 1, 2 | 0, -1 |]) \\/ (x = -3 /\\ y = z)",
        "let { var set of 1..2: s } in x = card(s) /\\ y in s /\\ z = 0",
        "x > y /\\ y > z /\\ z > x",
    ],
)
def test_all_solutions_are_gecodes(minizinc, constraint):
    text = f"var -3..3: x; var {{-2,-1,0,2,3}}: y; var -1..2: z; constraint {constraint};"
    ours = minizinc("-a", text=text).split("-" * 10 + "\n")
    theirs = minizinc("-a", "-G", "std", text=text, solver="gecode").split("-" * 10 + "\n")
    assert sorted(ours) == sorted(theirs)


@pytest.mark.parametrize("domain", ["0..9", "int"])
def test_a_product_needs_no_bounded_factor(minizinc, domain):
    text = "var int: x; var {}: y; constraint x * y = 12 /\\ y > 1; solve maximize x;"
    assert minizinc(text=text.format(domain)).startswith("x = 6;")


def test_the_usual_flags(minizinc, tmp_path):
    text = "array[1..2, 0..1] of var 1..4: x; var bool: b; constraint all_different(x);"
    output = minizinc("-n", "3", "-f", "-p", "2", "-r", "5", "-s", "--trace", "t.gz", text=text)
    assert (output.count("-" * 10), DONE in output) == (3, False)
    assert "%%%mzn-stat: failures=" in output
    assert "all_different" in {
        c.type for c in TraceReader(tmp_path / "t.gz").model.constraints.values()
    }
    assert check_trace(tmp_path / "t.gz").verdict == "valid"


def test_a_limit_leaves_ever_better_solutions_and_a_valid_trace(minizinc, tmp_path):
    data = shop_data(load_instance("jobshop:10x10:1"))
    words = EXAMPLES / "jobshop.mzn", "-D", data, "--rules", "none", "--trace", "t.jsonl"
    output = minizinc(*words, "-a", "--conflict-limit", "60", "--trace-level", "proof")
    makespans = [int(line[11:-1]) for line in output.splitlines() if line.startswith("makespan")]
    assert makespans == sorted(set(makespans), reverse=True) != []
    verdict = check_trace(tmp_path / "t.jsonl")
    assert (verdict.verdict, verdict.claim.objective, DONE in output) == (
        "valid",
        makespans[-1],
        False,
    )


def test_a_time_limit_ends_an_enumeration(tmp_path):
    path = tmp_path / "many.fzn"
    path.write_text("var 0..1000000000: x :: output_var; solve satisfy;")
    ran = run("fzn-lcgcheck", "-a", "-t", "300", path)
    assert (ran.returncode, DONE in ran.stdout) == (0, False)


def test_the_configuration_matches_the_command():
    configuration = json.loads((ROOT / "solver/minizinc/lcgcheck.msc").read_text())
    flags = configuration["stdFlags"] + [flag for flag, *_ in configuration["extraFlags"]]
    assert set(flags) <= set(run("fzn-lcgcheck", "--help").stdout.split())
    assert configuration["version"] == lcgcheck.__version__


@pytest.mark.skipif(not os.path.exists("/proc/self/cmdline"), reason="no /proc")
def test_a_trace_names_the_model_and_its_data(minizinc, tmp_path):
    (tmp_path / "n.dzn").write_text("n = 3;")
    minizinc("n.dzn", "-D", "m=2", "--trace", "t", text="int: n; int: m; var m..n: x;")
    header = json.loads((tmp_path / "t").read_text().partition("\n")[0])
    assert "n.dzn -D m=2 model.mzn as FlatZinc" in header["instance"]


CPMPY_MODEL = """
import cpmpy as cp

starts, end = cp.intvar(0, 20, shape=4), cp.intvar(0, 20)
durations, ends = [3, 2, 4, 2], cp.intvar(0, 20, shape=4)
model = cp.Model(cp.Cumulative(starts, durations, ends, [2, 1, 2, 1], 3), ends <= end, minimize=end)
model.solve(solver="minizinc:lcgcheck", trace="t.jsonl")
print(model.status().exitstatus.name, end.value())
"""


def test_cpmpy_gets_an_optimum_with_a_valid_trace(tmp_path, environment):
    if minizinc_version() < (2, 9):
        pytest.skip("CPMpy needs MiniZinc 2.8.2")
    words = [sys.executable, "-c", CPMPY_MODEL]
    output = subprocess.check_output(words, cwd=tmp_path, env=environment, text=True, timeout=120)
    assert output == "OPTIMAL 7\n"
    verdict = check_trace(tmp_path / "t.jsonl")
    assert (verdict.verdict, verdict.claim.status) == ("valid", "optimal")
    assert verdict.claim.objective == 7
