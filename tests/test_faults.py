"""Each planted fault shows on the finding that was saved for it, and only when it is planted."""

import json
import shutil

import pytest
from support import ROOT, run

from lcgcheck.fuzz import Settings, fuzz, replay
from lcgcheck.fuzz.faults import FAULTS

FINDINGS = ROOT / "tests" / "findings"


def cause_of(fault):
    return json.loads((FINDINGS / fault / "finding.json").read_text())["cause"]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_shows_on_its_finding(fault):
    (finding,) = replay(FINDINGS / fault, Settings(fault=fault, case_timeout=1)).findings
    assert finding.cause == cause_of(fault)
    assert finding.variables <= 6


def test_the_sound_solver_passes_them_all(tmp_path):
    shutil.copytree(FINDINGS, tmp_path / "out")
    summary = fuzz(Settings(examples=0, out=tmp_path / "out"))
    assert (summary.status, len(summary.passed), summary.skipped) == ("clean", len(FAULTS), [])


def test_the_catalogue_covers_every_kind_of_failure():
    assert json.loads(run("fuzz-solver", "--list-faults", "--json").stdout) == {
        "faults": list(FAULTS)
    }
    kinds = {cause_of(fault).partition(":")[0] for fault in FAULTS}
    assert kinds >= {
        f"bad {kind}" for kind in ("explanation", "reason", "nogood", "solution", "claim")
    }
    assert kinds >= {"crash", "hang", "wrong fixpoint"}


@pytest.mark.parametrize(
    ("fault", "status"), [("lifted-window", "clean"), ("sixth-task-lost", "findings")]
)
def test_answers_alone_see_only_a_wrong_answer(fault, status):
    assert replay(FINDINGS / fault, Settings(fault=fault, answers_only=True)).status == status
