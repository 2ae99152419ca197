"""`assert result` passes only for a good outcome, and its failure is easy to read."""

from dataclasses import replace

import pytest
from support import flatzinc

from lcgcheck.checker.schemes.proving import Proof
from lcgcheck.fuzz import Finding, Settings, fuzz
from lcgcheck.solver import Options, solve
from lcgcheck.traces import load_instance


@pytest.mark.parametrize(
    ("instance", "options", "status", "truth"),
    [
        ("jobshop:3x3:1", {}, "optimal", True),
        ("latin:3", {}, "feasible", True),
        ("jobshop:10x10:1", {"conflict_limit": 5}, "feasible", False),
        ("jobshop:3x3:1", {"upper_bound": 1}, "infeasible", False),
        ("jobshop:3x3:1", {"time_limit": 0}, "unknown", False),
    ],
)
def test_a_result_is_true_when_the_model_is_solved(instance, options, status, truth):
    result = solve(load_instance(instance), Options(**options))
    assert (result.status, bool(result)) == (status, truth)


def test_a_result_is_short():
    result = solve(flatzinc("var 3..3: x; solve minimize x;"))
    assert repr(result) == "<Result optimal, objective 3, bound 3, after 0 conflicts>"


def test_a_summary_is_true_when_something_was_tried_and_nothing_found(tmp_path):
    clean = fuzz(Settings(examples=2, seed=1, out=tmp_path))
    finding = Finding(cause="hang", message="m", folder="f", variables=1, replay="", replayed=False)
    found = replace(clean, status="findings", findings=[finding])
    assert clean
    for change in ({"status": "interrupted"}, {"examples": 0}, {"gave_up": 2}, {"skipped": ["f"]}):
        assert not replace(clean, **change)
    assert not found
    assert not finding
    assert repr(found) == "<Summary findings, 2 cases, seed 1; hang>"
    assert repr(finding) == "<Finding hang: m; in f>"


def test_a_proof_is_true_unless_it_is_refuted_undecided_or_empty():
    assert Proof("proved", applies=True)
    assert not any([Proof(), Proof("refuted", applies=True), Proof("incomplete", applies=True)])
