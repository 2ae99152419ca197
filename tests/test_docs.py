"""The manual's examples work, and its links lead somewhere."""

import io
import re
import subprocess
import sys

import pytest
from support import ROOT, run

from lcgcheck.checker import check_trace
from lcgcheck.fuzz.faults import FAULTS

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


@pytest.mark.parametrize("program", blocks("python"))
def test_each_program_runs(tmp_path, program):
    ran = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("session", blocks("console"))
def test_each_output_is_the_real_one(session):
    command, _, shown = session.removeprefix("$ ").partition("\n")
    assert run(*command.split(), cwd=ROOT).stdout.startswith(shown.removesuffix("...\n"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_has_a_target(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_plugin_shown_is_the_one_shipped():
    assert (ROOT / "docs/examples/my_strategy.py").read_text() in (
        ROOT / "docs/solver.md"
    ).read_text()


def test_every_planted_fault_has_been_measured():
    rows = re.findall(r"^\| `(.*?)` \|", (ROOT / "docs/planted-faults.md").read_text(), re.M)
    assert rows == list(FAULTS)
