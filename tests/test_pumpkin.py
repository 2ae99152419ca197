"""The real Pumpkin under the fuzzer."""

import json

import pytest
from hypothesis import given, settings
from support import con, encode, linear, machine, run, var

from lcgcheck.checker import check_trace
from lcgcheck.fuzz import Settings, fuzz, replay, strategies
from lcgcheck.fuzz.oracles.brute_force import best_solution
from lcgcheck.fuzz.oracles.evaluation import is_solution
from lcgcheck.fuzz.solvers.pumpkin.restating import restated
from lcgcheck.fuzz.strategies.mixtures import CONSTRAINTS
from lcgcheck.traces import load_instance

pytest.importorskip("pumpkin_solver")

TWIN = {"options": {}, "shift": 0, "mirror": False, "permutation": 0}
INDEX = {"format": "lcg-finding", "version": 1, "cause": "", "message": "", "options": {}}


def causes(folder, *records):
    (folder / "instance.jsonl").write_bytes(encode(*records))
    (folder / "finding.json").write_text(json.dumps(INDEX | {"twin": TWIN}))
    return [f.cause for f in replay(folder, Settings(pumpkin=True, case_timeout=0.3)).findings]


def resource(durations, demands, capacity):
    starts = ["a", "b"][: len(durations)]
    return con(
        "r", "cumulative", starts=starts, durations=durations, demands=demands, capacity=capacity
    )


@settings(max_examples=settings().max_examples // 2)
@given(strategies.models(tuple(CONSTRAINTS)).filter(lambda model: len(model.variables) < 4))
def test_restating_keeps_the_answer(model):
    ours, theirs = best_solution(model), best_solution(restated(model))
    assert (ours is None) == (theirs is None)
    if theirs is not None:
        assert is_solution(model, theirs)
        assert model.objective is None or ours[model.objective.var] == theirs[model.objective.var]


def test_a_sound_run_is_clean(tmp_path):
    records = [
        *(var(name, 0, 9) for name in "abc"),
        {"t": "var", "name": "end", "values": [3, 5, 9, 12]},
        machine("m", {"a": 2, "b": 3, "c": 1}),
        con("e", "element", index="a", array=[4, "c", 2], result="b"),
        con("either", "clause", lits=["a-c<=-3", "b>=2"]),
        *(linear(f"end_{x}", {x: 1, "end": -1}, "<=", -2) for x in "abc"),
        {"t": "objective", "sense": "min", "var": "end"},
    ]
    assert causes(tmp_path, *records) == []


def test_a_panic_and_a_hang_are_findings(tmp_path):
    (cause,) = causes(tmp_path, var("a"), resource([0], [0], 0))
    assert cause.startswith("crash: panic at ")
    assert causes(tmp_path, var("a", 0, 5), var("b", 0, 2), resource([0, 2], [1, 1], 1)) == ["hang"]


def test_the_wrong_infeasibility_proof_is_saved_so_that_it_fails_by_itself(tmp_path):
    (tmp_path / "old").mkdir()
    found = causes(tmp_path / "old", var("a"), var("b"), resource([0, 2], [3, 1], 2))
    assert found == ["wrong infeasibility proof, bad explanation: time_table"]
    (finding,) = fuzz(Settings(pumpkin=True, examples=0, out=tmp_path)).findings
    folder = tmp_path / finding.folder
    verdict = check_trace(folder / "proof.drcp", model=load_instance(folder / "proved.jsonl"))
    assert (verdict.verdict, verdict.claim.status) == ("invalid", "infeasible")


def test_the_command_checks_real_proofs(tmp_path):
    words = "--pumpkin", "--constraints", "all_different", "--examples", 80, "--seed", 1
    summary = json.loads(run("fuzz-solver", *words, "--json", cwd=tmp_path).stdout)
    assert summary["explanations"]["binary_not_equals"] > 0
