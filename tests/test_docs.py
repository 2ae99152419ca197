"""The manual's examples work, and its links lead somewhere."""

import csv
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
from support import ROOT, program, run

from lcgcheck.checker import check_trace
from lcgcheck.fuzz.faults import FAULTS
from lcgcheck.traces import load_instance

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)
        )
    ]


@pytest.mark.parametrize("trace", blocks("json"))
def test_each_trace_is_valid(trace):
    assert check_trace(io.BytesIO(trace.encode())).verdict == "valid"


@pytest.mark.parametrize("source", blocks("python"))
def test_each_program_runs(tmp_path, source):
    ran = subprocess.run(
        [sys.executable, "-c", source], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("session", blocks("console"))
def test_each_output_is_the_real_one(session):
    command, _, shown = session.removeprefix("$ ").partition("\n")
    assert run(*shlex.split(command), cwd=ROOT).stdout.startswith(shown.removesuffix("...\n"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_has_a_target(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings]


@pytest.mark.parametrize(
    ("example", "page"),
    [
        ("my_strategy.py", "solver.md"),
        ("my_scheme.py", "schemes.md"),
        ("spread.py", "propagators.md"),
    ],
)
def test_the_example_shown_is_the_one_shipped(example, page):
    assert (ROOT / "docs/examples" / example).read_text() in (ROOT / "docs" / page).read_text()


def test_the_solver_in_c_writes_valid_traces(tmp_path):
    source, built = ROOT / "docs/examples/machine.c", tmp_path / "machine"
    assert len(source.read_text().splitlines()) < 60
    subprocess.run([program("cc"), "-Wall", "-Werror", source, "-o", built], check=True)
    for deadline in range(4, 12):
        verdict = check_trace(io.BytesIO(subprocess.check_output([built, str(deadline)])))
        assert verdict.verdict == "valid"
        assert verdict.claim.status == ("feasible" if deadline >= 9 else "infeasible")


def test_a_constraint_is_added_by_its_own_files_and_one_list(tmp_path):
    package = tmp_path / "lcgcheck"
    for folder in ("traces", "models", "console", "solver", "checker", "fuzz"):
        shutil.copytree(ROOT / folder, package / folder)
    shutil.copy(ROOT / "top/__init__.py", package)
    page = (ROOT / "docs/development.md").read_text()
    for path, source in re.findall(r"```py\n# (\S+)\n(.*?)```", page, re.S):
        (package / path).write_text(source)
    listing = package / "traces/constraints/__init__.py"
    listing.write_text(listing.read_text().replace('"linear",', '"linear", "at_most_one",'))
    words = ["-m", "pytest", ROOT / "tests/test_constraints.py", "-k", "at_most_one", "-q"]
    options = {
        "env": os.environ | {"PYTHONPATH": str(tmp_path), "PYTEST_ADDOPTS": ""},
        "cwd": tmp_path,
        "text": True,
    }
    assert re.search("[23] passed", subprocess.check_output([sys.executable, *words], **options))


def test_every_planted_fault_has_been_measured():
    rows = csv.DictReader((ROOT / "docs/planted-faults.csv").read_text().splitlines())
    assert [row["fault"] for row in rows] == list(FAULTS)


def test_the_picture_shown_is_the_real_one(tmp_path):
    check_trace(ROOT / "traces/examples/lifted-window.bad.jsonl", extract=tmp_path)
    (drawn,) = tmp_path.glob("*.svg")
    assert drawn.read_text() == (ROOT / "docs/lifted-window.svg").read_text()


def test_each_model_that_shows_a_fault_is_listed_and_can_be_read():
    page, models = (ROOT / "docs/solver-faults.md").read_text(), ROOT / "docs/solver-faults"
    for path in models.iterdir():
        assert f"(solver-faults/{path.name})" in page
        assert load_instance(path).variables


def test_every_command_is_offered_under_one_name_with_the_version_that_is_cited():
    def lcgcheck(*words):
        return subprocess.run(
            [sys.executable, "-m", "lcgcheck", *words], capture_output=True, text=True
        )

    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
    assert re.findall(r"^  (\S+)", lcgcheck().stdout, re.M) == sorted(scripts.keys() - {"lcgcheck"})
    assert lcgcheck("check-explanation", "x<=y", "x>=1 -> y>=2").returncode == 1
    assert lcgcheck("check").returncode == 2
    assert (
        f"\nversion: {lcgcheck('--version').stdout.split()[1]}\n"
        in (ROOT / "CITATION.cff").read_text()
    )


@pytest.mark.parametrize("line", re.findall(r"^\| [^|]+ \| `(.*?)` \|", PAGES[0].read_text(), re.M))
def test_each_way_in_works(tmp_path, line):
    if "gecode" in line:
        program("minizinc")
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    for part in line.replace("--time 10", "--examples 5 --seed 1").split(" && "):
        assert run(*shlex.split(part), cwd=tmp_path).returncode == ("sum.log" in part)
