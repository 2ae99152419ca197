"""`fzn-lcgcheck --register` writes where MiniZinc looks, and what it can read."""

import json
import os
import shlex
import subprocess

import pytest
from support import program, run

from lcgcheck.solver.minizinc import registration


def registered(home, answer):
    """The files written, under a `minizinc` that is this shell script, or under none."""
    if answer is not None:
        (home / "minizinc").write_text(f"#!/bin/sh\n{answer}\n")
        (home / "minizinc").chmod(0o755)
    ran = run("fzn-lcgcheck", "--register", env=os.environ | {"PATH": str(home), "HOME": str(home)})
    assert ran.returncode == 0, ran.stderr
    (path,) = home.rglob("*.msc")
    assert ran.stdout == f"wrote {path}\n"
    return path


def test_the_folder_is_the_one_that_minizinc_names(tmp_path):
    folder = tmp_path / "Zoë's data" / "solvers"
    answer = json.dumps({"userSolverConfigDir": str(folder)}, ensure_ascii=False)
    script = f'test "$*" = --config-dirs && echo {shlex.quote(answer)}'
    assert registered(tmp_path, script).parent == folder


@pytest.mark.parametrize("answer", [None, "exit 1", "echo hello", "echo {}"])
def test_with_no_answer_from_minizinc_it_is_the_usual_one(tmp_path, answer):
    assert registered(tmp_path, answer).parent == tmp_path / ".minizinc/solvers"


def test_minizinc_reads_a_path_with_a_backslash_and_an_accent(tmp_path, monkeypatch):
    path = str(tmp_path / "Users\\noé\\Scripts" / "fzn-lcgcheck.exe")
    words = [program("minizinc"), "--solver-json", "lcgcheck"]
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr("shutil.which", lambda *_, **__: path)
    registration.register()
    assert json.loads(subprocess.check_output(words))["executable"] == path
