"""What works on Windows, as far as `windows/sitecustomize.py` can simulate it."""

import json
import os
import subprocess
import sys
import tomllib

import pytest
from support import ROOT, interrupt, run, start

EXAMPLES = ROOT / "docs/examples"
SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]


@pytest.fixture(autouse=True)
def windows(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests/windows"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    monkeypatch.chdir(tmp_path)


def python(source):
    words = [sys.executable, "-c", source]
    ran = subprocess.run(words, capture_output=True, text=True, timeout=300)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def test_every_module_is_imported():
    names = python(
        "import importlib, pkgutil, lcgcheck\n"
        "for module in pkgutil.walk_packages(lcgcheck.__path__, 'lcgcheck.'):\n"
        "    if not module.name.endswith(('__main__', '__mypyc')):\n"
        "        print(importlib.import_module(module.name).__name__)"
    )
    assert "lcgcheck.fuzz.solvers.pumpkin.running" in names.split()


@pytest.mark.parametrize("command", SCRIPTS)
def test_every_command_gives_help(command):
    ran = run(command, "--help")
    assert (ran.returncode, ran.stdout.split()[:2]) == (0, ["Usage:", command])


@pytest.mark.parametrize(
    "words", [[], ["--pumpkin"], ["--replay", "."], ["--solver", "gecode", "--shrink", "m.fzn"]]
)
def test_fuzzing_is_bad_usage(words):
    ran = run("fuzz-solver", "--json", *words)
    assert ran.returncode == 2
    assert "needs Linux or macOS" in json.loads(ran.stdout)["message"]


def test_a_propagator_is_checked_though_no_solver_is_fuzzed():
    printed = python(
        f"import sys; sys.path.append({str(EXAMPLES)!r})\n"
        "import energetic, energetic_faulty\n"
        "from lcgcheck.fuzz import check_propagator, fuzz\n"
        "from lcgcheck.traces import InputError\n"
        "assert check_propagator(energetic.energetic, examples=20).explanations\n"
        "for call in (fuzz, lambda: check_propagator(energetic_faulty.energetic)):\n"
        "    try:\n"
        "        call()\n"
        "    except (InputError, AssertionError) as error:\n"
        "        print(error)"
    )
    assert printed.startswith("fuzzing a solver needs Linux or macOS")
    assert "bad explanation: energetic" in printed


def test_a_search_is_solved_and_checked():
    assert run("solve", "jobshop:4x4:1", "--time-limit", 100, "--trace", "t.jsonl").returncode == 0
    checked = run("check-trace", "t.jsonl", "--jobs", 2, "--json")
    assert json.loads(checked.stdout)["verdict"] == "valid"


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        (["check-trace", ROOT / "traces/examples/lifted-window.bad.jsonl"], 1, "repair"),
        (["check-explanation", "x<=y", "x>=1 -> y>=2"], 1, "witness"),
        (["check-rule", EXAMPLES / "my_scheme.py"], 0, "proved"),
        (["fuzz-solver", "--list-faults"], 0, "lifted-window"),
        (["fzn-lcgcheck", "-t", 100_000, EXAMPLES / "tasks.fzn"], 0, "====="),
    ],
)
def test_a_command_works(words, code, said):
    ran = run(*words, encoding="cp1252")
    assert (ran.returncode, said in ran.stdout) == (code, True), ran.stdout + ran.stderr


def test_ctrl_c_ends_the_runs_of_a_comparison(tmp_path):
    configs = "--config", "quick=--conflict-limit 1", "--config", "endless=--time-limit 1000"
    words = "jobshop:20x15:1", *configs, "--jobs", 2, "--out", tmp_path, "--json"
    with start("compare-explanations", *words) as process:
        assert interrupt(process, lambda: any(tmp_path.glob("runs/*")))["runs"] >= 1


def test_without_minizinc_the_solver_is_registered_in_the_application_data(tmp_path):
    environment = os.environ | {"PATH": "", "HOME": str(tmp_path), "APPDATA": str(tmp_path / "a")}
    assert run("fzn-lcgcheck", "--register", env=environment).returncode == 0
    assert list(tmp_path.rglob("*.msc")) == [tmp_path / "a/MiniZinc/solvers/lcgcheck.msc"]
